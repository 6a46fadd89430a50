# The hangar of octomap.yaml, as points on its surfaces.
#
#   sparseplan plan cloud.yaml --svg cloud.svg
model: {plugin: holonomic3d}
sensor: {plugin: cloud, map: hangar/hangar.pcd, resolution: 0.25}
robot: {radius: 0.25}
bounds: {min: [0.25, 0.25, 0.25], max: [11.75, 7.75, 3.75]}   # where no point is counts as free
start: [1, 1.5, 1]
goal: [11, 3, 2]
