Maximize
 x + y + 2 u + v
Subject To
 north: x + y <= 3
 south: u + v <= 2
 shared: x + u <= 1
End
