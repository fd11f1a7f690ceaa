# The same network in every format.
graph [
  label "Square"
  node [ id 0 label "Bern" ]
  node [ id 1 label "Z&#252;rich" ]
  node [ id 2 label "St. Gallen, Ost" ]
  node [ id 3 label "Chur" graphics [ x 1 y 2 ] ]
  edge [ source 0 target 1 length 100 capacity 10 ]
  edge [ source 1 target 2 length 80 capacity 12 ]
  edge [ source 2 target 3 length 90 capacity 14 ]
  edge [ source 3 target 0 length 300 capacity 16 ]
]
