# A forklift that can reverse backs out of a bay and round a rack, then drives into place.
#
#   sparseplan plan reeds-shepp.yaml --svg reeds-shepp.svg
model: {plugin: reeds_shepp, turning_radius: 1.6}
sensor:
  plugin: line_intersection
  boxes: [[0, 5, 1.6, 9], [4.4, 5, 12, 9], [8, 0, 9.5, 1.5], [16.5, 0, 18, 3]]
robot:
  footprint: [[1.5, 0.5], [-0.4, 0.5], [-0.4, -0.5], [1.5, -0.5]]
bounds: {min: [0, 0], max: [18, 9]}
start: [3, 6, 1.5707963]
goal: [15, 6.5, 1.5707963]
