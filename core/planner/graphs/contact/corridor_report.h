/* What a search has shown about its corridor. */
#ifndef SPL_CONTACT_CORRIDOR_REPORT_H
#define SPL_CONTACT_CORRIDOR_REPORT_H

#include "core/planner/graphs/contact/candidates.h"
#include "core/planner/graphs/contact/contact.h"

/* Fills in the corridor's part of a report that has the rest. */
void spl_corridor_report(const spl_candidates *candidates, spl_contact_report *report);

#endif
