/**
 * An AssemblyScript transform that sets what Binaryen inlines.
 *
 * V8 starts a function in its baseline compiler and switches to optimised code only at the next call, so a hot loop
 * must stay in a function of its own even when it has one caller. Small helpers are inlined here because Node 20 does
 * not inline WebAssembly, and source shared with JavaScript cannot carry the `@inline` decorator.
 */
export default class Inlining {
  afterCompile() {
    this.binaryen.setOneCallerInlineMaxSize(60);
    this.binaryen.setFlexibleInlineMaxSize(60);
  }
}
