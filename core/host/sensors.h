/* Reads the config's `sensor` section: one sensor, or a list of them. */
#ifndef SPL_HOST_SENSORS_H
#define SPL_HOST_SENSORS_H

#include "core/base/message.h"
#include "core/host/instance.h"
#include "core/host/sensor_union.h"
#include "core/host/world.h"

/* The memory behind a world's sensor. Zeroed, it is empty. */
typedef struct spl_sensors {
    spl_instance instances[SPL_SENSOR_LIMIT];
    spl_sensor_union all;
    spl_message name;
} spl_sensors;

/* Sets the sensor of a world that has its model: its table, its instance, its name and its info. */
bool spl_sensors_create(spl_sensors *sensors, spl_loader *loader, const spl_value *section,
                        spl_world *world);

/* Also after a failure. */
void spl_sensors_destroy(spl_sensors *sensors, spl_host *host);

#endif
