# A point among each kind of shape that line_intersection knows.
#
#   sparseplan plan polygons.yaml --svg polygons.svg
model: {plugin: holonomic2d}
sensor:
  plugin: line_intersection
  polygons:
    - [[3, 3], [7, 3], [7, 9], [3, 9], [3, 8], [6, 8], [6, 4], [3, 4]]
    - [[14, 7], [17, 5.5], [18.5, 8], [16.5, 10.5], [14.5, 10]]
    - [[9, 0.5], [13, 0.5], [10, 2.5]]
  circles: [[11, 7.6, 1.7], [21, 10.5, 0.8], [1.5, 10.5, 0.7]]
  boxes: [[15, 1, 19, 3], [8, 10.8, 12, 11.6]]
  segments: [[19.5, 2.5, 20.5, 8], [9, 3.2, 13, 4]]
bounds: {min: [0, 0], max: [24, 12]}
start: [4, 6.5]
goal: [22.5, 5]
