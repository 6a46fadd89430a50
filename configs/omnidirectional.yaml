# A mecanum base carries a wide load through a door that it fits only sideways.
#
#   sparseplan plan omnidirectional.yaml --svg omnidirectional.svg
model: {plugin: omnidirectional, turn_cost: 0.4}
sensor:
  plugin: line_intersection
  boxes: [[3.8, 0, 4.2, 3], [3.8, 3.9, 4.2, 5]]
robot:
  footprint: [[0.35, 0.7], [-0.35, 0.7], [-0.35, -0.7], [0.35, -0.7]]
  padding: 0.02
bounds: {min: [0, 0], max: [8, 5]}
start: [1, 1.5, 0]
goal: [7, 1.5, 0]
