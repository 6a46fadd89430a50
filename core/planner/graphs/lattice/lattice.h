/* The paper's baseline: states at regular positions, joined by motion primitives. */
#ifndef SPL_LATTICE_LATTICE_H
#define SPL_LATTICE_LATTICE_H

#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_lattice_graph;

#endif
