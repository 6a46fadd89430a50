/* An instance of a plugin, created from its section of a config. */
#ifndef SPL_HOST_INSTANCE_H
#define SPL_HOST_INSTANCE_H

#include "core/host/loader.h"
#include "core/host/module.h"

#include <math.h>

#define SPL_EVERYWHERE                                                                             \
    ((spl_box){{-INFINITY, -INFINITY, -INFINITY}, {INFINITY, INFINITY, INFINITY}})

/* A zeroed instance is empty. */
typedef struct spl_instance {
    spl_module module;
    void *self;
} spl_instance;

/* Loads the plugin that the map `section` names. It must be of `kind`, unless that is 0. */
bool spl_instance_load(spl_instance *instance, spl_loader *loader, const spl_value *section,
                       uint32_t kind);

/* Checks the section's keys, and calls create(). */
bool spl_instance_create(spl_instance *instance, spl_loader *loader, const spl_value *section);

/* Each asks the plugin about itself, and checks what it says. */
bool spl_instance_describe_model(const spl_instance *instance, spl_host *host,
                                 spl_model_info *info);
bool spl_instance_describe_sensor(const spl_instance *instance, spl_host *host,
                                  spl_sensor_info *info);

/* Also after a failure of any of the above. */
void spl_instance_destroy(spl_instance *instance, spl_host *host);

#endif
