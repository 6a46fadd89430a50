# A floor of 26 x 14 metres, as Nav2's map saver would write it.
image: office.png
mode: trinary
resolution: 0.05
origin: [0, 0, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
