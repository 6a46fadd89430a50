# The hangar of octomap.yaml as a Moving AI .3dmap, whose unit of length is the voxel.
#
#   sparseplan plan voxels.yaml --svg voxels.svg
model: {plugin: holonomic3d}
sensor: {plugin: grid, map: hangar/hangar.3dmap}
robot: {radius: 0.5}
start: [2, 3, 2]
goal: [22, 6, 4]
