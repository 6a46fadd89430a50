/* When a search of the contact graph should not go on: it has spent its budget, the query has been
 * shown to have no path, or it would do better from the other end. */
#ifndef SPL_CONTACT_BUDGET_H
#define SPL_CONTACT_BUDGET_H

#include "core/planner/graphs/contact/contact.h"
#include "core/planner/graphs/contact/deferred_samples.h"

/* The owner sets the first member, and zeroes the rest. */
typedef struct spl_contact_budget {
    const spl_deferred_samples *samples;
    spl_contact_options options;
    size_t earlier_candidates; /* that were made before this query */
    size_t blocked;            /* motions, in this query */
    uint32_t patience;         /* how many more may be before the ends are compared; 0 for never */
    bool has_reconsidered;     /* on getting into difficulty with this query */
    bool has_no_path;
} spl_contact_budget;

void spl_budget_begin(spl_contact_budget *budget, const spl_contact_options *options);

bool spl_budget_is_spent(const spl_contact_budget *budget);

/* Each of these may stop the search. As out of budget, with the budget not spent, it should start
 * again from its other end. The second says whether it has stopped. */
void spl_budget_note_blocked(spl_contact_budget *budget);
bool spl_budget_reconsider(spl_contact_budget *budget);

/* The answer of the options' may_have_path(). */
bool spl_budget_may_have_path(spl_contact_budget *budget);

/* Whether the search has got about freely. If it has failed, the fault is then at the other end. */
bool spl_search_has_spread(const spl_candidates *candidates);

#endif
