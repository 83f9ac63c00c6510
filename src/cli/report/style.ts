import { html } from "./markup";

export const STYLE = html`<style>
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2230; --soft: #5d6779; --rule: #e3e6ec; }
.c0 { color: #2f6fde; } .c1 { color: #e5732a; } .c2 { color: #1d9d74; } .c3 { color: #a158d6; }
.c4 { color: #d9466b; } .c5 { color: #1b9bb8; } .c6 { color: #b8930f; } .c7 { color: #748094; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12151b; --card: #1b2029; --ink: #e7eaf0; --soft: #9aa4b5; --rule: #2d3442; }
  .c0 { color: #5f97f5; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 970px; margin: 0 auto; padding: 40px 20px; }
header { display: flex; gap: 16px; align-items: center; justify-content: space-between; margin-bottom: 24px; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; letter-spacing: -0.02em; }
h2 { margin: 0 0 14px; font-size: 16px; }
h1, h2, p, dd, td { overflow-wrap: anywhere; }
p, footer { margin: 4px 0 0; color: var(--soft); }
section p, footer { margin-top: 12px; font-size: 13px; }
.status { flex: none; padding: 4px 14px; border: 1.5px solid; border-radius: 99px; font-weight: 600; }
section { margin-bottom: 16px; padding: 20px 24px; border: 1px solid var(--rule); border-radius: 12px; background: var(--card); }
dl { display: flex; flex-wrap: wrap; gap: 12px 36px; margin: 0; font-variant-numeric: tabular-nums; }
dl + dl { margin-top: 16px; padding-top: 16px; border-top: 1px solid var(--rule); }
dt { color: var(--soft); font-size: 12px; }
dt::first-letter, th::first-letter { text-transform: uppercase; }
dd { margin: 0; }
.headline div { flex: auto; }
.headline dd { font-size: 24px; font-weight: 600; letter-spacing: -0.01em; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 12px; }
svg { display: block; width: 100%; font-size: 11.5px; font-variant-numeric: tabular-nums; }
svg [class^="c"] { fill: currentColor; }
text { fill: var(--soft); }
text.label { fill: var(--ink); font-size: 12.5px; }
text.inside { fill: #fff; font-size: 10px; text-anchor: middle; }
.grid { fill: none; stroke: var(--rule); }
.backdrop { fill: var(--page); }
svg .line { fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linejoin: round; stroke-linecap: round; }
svg .stroke { stroke: currentColor; stroke-linecap: round; }
.scroll { max-height: 420px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th { position: sticky; top: 0; background: var(--card); color: var(--soft); font-size: 12px; font-weight: 500; }
th, td { padding: 5px 12px; border-bottom: 1px solid var(--rule); text-align: left; }
.number { text-align: right; white-space: nowrap; }
@media print { .scroll { max-height: none; } section { break-inside: avoid; } }
</style>`;
