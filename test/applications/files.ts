// A small file of each kind.
export const FILES = {
  ordering: "3\n0 5 1\n2 0 7\n4 3 0\n",
  ising: "4 5\n1 2 3\n2 3 -1\n3 4 2.5\n4 1 1\n1 3 4\n",
  tour: `NAME: kite
TYPE: TSP
DIMENSION: 5
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 40
3 30 0
4 0 40
5 15 60
`,
  pairings: "3 4\n5 2 1 2\n4 1 3\n7 2 2 3\n1 1 1\n",
  timetable: "3 100\n0 20\n30 50\n60 110\n1 2 4\n2 3 3\n",
  bins: "2\nfirst\n10 4 2\n6\n4\n5.5\n4.5\nsecond\n10 3 3\n6\n7\n8\n",
  order: "2\n100\n45 4\n30 3\n",
  network: `<NUMBER OF ZONES> 2
<NUMBER OF NODES> 4
<FIRST THRU NODE> 1
<NUMBER OF LINKS> 5
<END OF METADATA>
~ init term capacity length time b power speed toll type ;
1 3 1 100 0.00000001 1000000000 1 0 0 1 ;
1 4 1 100 50 0.02 1 0 0 1 ;
3 2 1 100 50 0.02 1 0 0 1 ;
3 4 1 100 10 0.1 1 0 0 1 ;
4 2 1 100 0.00000001 1000000000 1 0 0 1;
`,
  trips: "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 6.0\n<END OF METADATA>\n\nOrigin 1\n 1 : 0.0; 2 : 6.0;\n",
  samples: "load,heat,strain\n1,0.5,2.45\n2,1.25,5.3\n-3,2,-4.05\n",
};
