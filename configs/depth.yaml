# The hangar of octomap.yaml, known only from five rendered depth images. No map is built.
#
#   sparseplan plan depth.yaml --svg depth.svg
model: {plugin: holonomic3d}
sensor:
  plugin: depth
  resolution: 0.12
  depth_scale: 0.001                 # the pixels are millimetres
  intrinsics: [100, 100, 159.5, 119.5]   # fx, fy, cx, cy, for images of 320 x 240
  frames:                            # each pose is tx, ty, tz, qx, qy, qz, qw
    - {image: hangar/depth-1.png, pose: [0.2, 5, 3.4, -0.5, 0.5, -0.5, 0.5]}   # toward +x
    - {image: hangar/depth-2.png, pose: [4.2, 6, 1, -0.5, 0.5, -0.5, 0.5]}
    - {image: hangar/depth-3.png, pose: [4.2, 1.4, 1, -0.5, 0.5, -0.5, 0.5]}
    - {image: hangar/depth-4.png, pose: [7.1, 3.5, 2, -0.5, 0.5, -0.5, 0.5]}
    - {image: hangar/depth-5.png, pose: [12.5, 5.6, 2, -0.5, -0.5, 0.5, 0.5]}   # toward -x
robot: {radius: 0.25}
bounds: {min: [0.25, 0.25, 0.25], max: [11.75, 7.75, 3.75]}   # what no camera saw counts as free
start: [1, 1.5, 1]
goal: [11, 3, 2]
