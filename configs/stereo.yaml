# A drone flies into a wood that it knows only from one rendered stereo pair. The picture shows the
# tiles of the left image that it had to match.
#
#   sparseplan plan stereo.yaml --svg stereo.svg
model: {plugin: holonomic3d}
sensor:
  plugin: stereo
  resolution: 0.08
  intrinsics: [400, 400, 319.5, 175.5]   # fx, fy, cx, cy, for images of 640 x 352
  baseline: 0.25
  min_range: 2.5                     # nothing nearer can be seen
  max_range: 12
  frames:                            # the pose is tx, ty, tz, qx, qy, qz, qw: here, toward +x
    - {left: forest/left.png, right: forest/right.png, pose: [0, 0, 1.6, -0.5, 0.5, -0.5, 0.5]}
robot: {radius: 0.2}
bounds: {min: [-0.3, -2.2, 0.4], max: [9.5, 2.2, 2.6]}   # what the camera did not see counts as free
start: [0, 0, 1.3]
goal: [9, -1.2, 1.7]
