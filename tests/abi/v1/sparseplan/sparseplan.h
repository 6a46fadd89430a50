/* The embedding API, whole. See sparseplan(3). */
#ifndef SPARSEPLAN_SPARSEPLAN_H
#define SPARSEPLAN_SPARSEPLAN_H

#include <sparseplan/catalog.h>
#include <sparseplan/config.h>
#include <sparseplan/inspect.h>
#include <sparseplan/planner.h>
#include <sparseplan/world.h>

#endif
