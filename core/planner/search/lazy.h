/* The paper's loop, which every graph runs through. */
#ifndef SPL_SEARCH_LAZY_H
#define SPL_SEARCH_LAZY_H

#include "core/planner/search/search.h"

/* Finds the graph's cheapest path that the sensor confirms, and leaves it in `search->path`. */
spl_search_result spl_lazy_search(spl_search *search);

#endif
