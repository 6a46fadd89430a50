# A forklift that can reverse backs out of one aisle, and drives into another.
#
#   sparseplan plan reeds-shepp.yaml --svg reeds-shepp.svg
model: {plugin: reeds_shepp, turning_radius: 1.6}
sensor:
  plugin: line_intersection
  boxes:
    - [1, 4, 2, 9]
    - [4, 4, 5, 9]
    - [7, 4, 8, 9]
    - [10, 4, 11, 9]
    - [13, 4, 14, 9]
    - [16, 4, 17, 9]
    - [1, 9, 17, 9.3]
    - [8.4, 2.2, 9.6, 3.2]
robot:
  footprint: [[1.5, 0.5], [-0.4, 0.5], [-0.4, -0.5], [1.5, -0.5]]
bounds: {min: [0, 0], max: [18, 9]}
start: [3, 6.5, 1.5707963]
goal: [12, 6.5, 1.5707963]
