/* The readers of clouds. Each is given a stream at the first word of its file. */
#ifndef SPL_CLOUD_FORMATS_H
#define SPL_CLOUD_FORMATS_H

#include "plugins/sensors/cloud/records.h"

/* Whether the line is one that a PCD's header has. */
bool cloud_is_pcd(const cloud_stream *stream);

bool cloud_read_pcd(cloud_stream *stream, cloud_index *index);
bool cloud_read_ply(cloud_stream *stream, cloud_index *index);

#endif
