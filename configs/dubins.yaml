# A car that drives only forward, and must arrive facing the way that it came from.
#
#   sparseplan plan dubins.yaml --svg dubins.svg
#   sparseplan plan dubins.yaml --goal 21,4      # any heading will do
model: {plugin: dubins, turning_radius: 1.5}
sensor:
  plugin: line_intersection
  boxes: [[5, 0, 6, 7], [11, 5, 12, 12], [17, 0, 18, 6]]
  circles: [[2, 10, 0.8], [21, 10.5, 0.8]]
robot: {radius: 0.3}
bounds: {min: [0, 0], max: [26, 12]}
start: [2, 2, 0]
goal: [21, 4, 3.14159265]
