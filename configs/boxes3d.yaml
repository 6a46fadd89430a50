# A drone flies over a wall, under a beam and round a tower.
#
#   sparseplan plan boxes3d.yaml --svg boxes3d.svg
model: {plugin: holonomic3d}
sensor:
  plugin: line_intersection
  boxes:                       # xmin, ymin, zmin, xmax, ymax, zmax
    - [4, 0, 0, 5, 10, 4]
    - [10, 0, 2.5, 11.5, 10, 7]
    - [15, 3.5, 0, 18, 7.5, 7]
    - [7, 7, 0, 9, 9, 2]
    - [19, 0.5, 0, 22, 2.5, 3]
robot: {radius: 0.3}
bounds: {min: [0, 0, 0.3], max: [24, 10, 7]}
start: [1, 2, 1]
goal: [22, 7, 5]
