/* The two trees, and whose turn it is. */
#include "core/planner/graphs/primitives/primitives.h"

#include "core/planner/graphs/primitives/tree.h"

struct spl_primitives {
    spl_robot *robot;
    const spl_guide *guide;
    spl_bins bins;
    spl_distance_field field;
    size_t review_at;       /* the work after which the field is next drawn afresh */
    spl_move_tree trees[2]; /* from the start, and from the goal */
    bool is_exhausted[2];
};

void spl_primitives_destroy(spl_primitives *self) {
    if (self) {
        spl_move_tree_close(&self->trees[0]);
        spl_move_tree_close(&self->trees[1]);
        spl_field_release(&self->field, self->robot->host);
        spl_free(self->robot->host, self);
    }
}

spl_primitives *spl_primitives_create(spl_robot *robot) {
    spl_primitives *self = spl_allocate(robot->host, 1, sizeof *self);
    for (size_t i = 0; self && i < 2; i++) {
        self->robot = robot;
        if (!spl_move_tree_open(&self->trees[i], robot, &self->bins, &self->field,
                                &self->trees[1 - i])) {
            spl_primitives_destroy(self);
            return NULL;
        }
    }
    return self;
}

void spl_primitives_reset(spl_primitives *self) {
    spl_search_reset(&self->trees[0].nodes.search);
    spl_search_reset(&self->trees[1].nodes.search);
}

/* The disc stands for the bare body, as a share of what a unit of length costs in any case. */
static double soft_share(void *context, const double *position) {
    const spl_primitives *self = context;
    const double radius = self->guide->disc.radius - self->robot->scene->world->info.padding;
    return spl_disc_soft_rate(self->robot, position, radius) / self->bins.rate;
}

/* It is drawn from the known map, which the disc's own search has filled, so it reads nothing but
 * for soft costs. */
static void draw_field(spl_primitives *self) {
    const spl_robot *robot = self->robot;
    const spl_guide *guide = self->guide;
    const spl_field_problem problem = {
        .host = robot->host,
        .dimensions = robot->dimensions,
        .shapes = &robot->scene->known,
        .region = spl_box_grown(robot->region, spl_norm(guide->disc.offset), 2),
        .radius = guide->disc.radius,
        .side = SPL_FIELD_CELL * self->bins.unit,
        .climb = spl_min(self->bins.sides[2] / spl_bin_side(&self->bins, 0), 1),
        .route = guide->route.states.items,
        .route_count = guide->route.waypoints.count,
        .is_route_clear = guide->is_clear,
        .surcharge = robot->has_soft_costs && self->bins.rate > 0 ? soft_share : NULL,
        .context = self};
    spl_field_begin(&self->field, &problem);
}

void spl_primitives_begin(spl_primitives *self, const spl_query *query, const spl_guide *guide) {
    self->guide = guide;
    self->is_exhausted[0] = self->is_exhausted[1] = false;
    self->review_at = SPL_FIRST_REVIEW;
    spl_bins_fit(&self->bins, self->robot, query, guide, &self->trees[0].moves[0]);
    draw_field(self);
    spl_move_tree_plant(&self->trees[0], query, guide, false);
    spl_move_tree_plant(&self->trees[1], query, guide, true);
}

double spl_primitives_estimate(const spl_primitives *self) {
    return spl_move_heuristic(&self->trees[0].nodes, SPL_MOVES_END);
}

size_t spl_primitives_work(const spl_primitives *self) {
    return self->trees[0].work + self->trees[1].work;
}

/* The tree with the shorter frontier is in the tighter place, and so is sooner out or exhausted.
 * That proves nothing, so the other then gets as much work: a door may be easier from its side. */
static bool is_goals_turn(const spl_primitives *self) {
    const spl_move_tree *trees = self->trees;
    const bool is_any_exhausted = self->is_exhausted[0] || self->is_exhausted[1];
    const bool tighter = is_any_exhausted ? self->is_exhausted[1] : trees[1].open < trees[0].open;
    const size_t share = is_any_exhausted ? 1 : SPL_TIGHTER_SHARE;
    return tighter != (trees[tighter].work > share * trees[!tighter].work);
}

/* A search that is held up meets obstacles that the disc never did. */
static void review_if_due(spl_primitives *self) {
    if (spl_primitives_work(self) >= self->review_at &&
        self->robot->scene->known.shapes.count > self->field.shape_count) {
        self->review_at = SPL_REVIEW_GROWTH * spl_primitives_work(self);
        draw_field(self);
        spl_move_tree_review(&self->trees[0]);
        spl_move_tree_review(&self->trees[1]);
    }
}

spl_outcome spl_primitives_search(spl_primitives *self, double ceiling, double work_limit,
                                  spl_route *route) {
    while ((double)spl_primitives_work(self) < work_limit &&
           !spl_scene_failed(self->robot->scene)) {
        const bool at_goal = is_goals_turn(self);
        spl_move_tree *tree = &self->trees[at_goal];
        if (self->is_exhausted[at_goal]) {
            return SPL_EXHAUSTED;
        }
        review_if_due(self);
        const size_t turn = SPL_FIRST_TREE_TURN + tree->work / SPL_TREE_TURN_DIVISOR;
        const spl_outcome outcome = spl_move_tree_grow(tree, turn, ceiling);
        if (outcome == SPL_FOUND && spl_joins_take_route(&tree->joins, route)) {
            return SPL_FOUND;
        }
        self->is_exhausted[at_goal] = outcome == SPL_EXHAUSTED;
    }
    return SPL_OUT_OF_BUDGET;
}

spl_graph_size spl_primitives_size(const spl_primitives *self) {
    return spl_graph_size_sum(spl_search_size(&self->trees[0].nodes.search),
                              spl_search_size(&self->trees[1].nodes.search));
}

void spl_primitives_draw(const spl_primitives *self, spl_layer layer, spl_layer_sink sink,
                         void *context) {
    for (size_t i = 0; i < 2; i++) {
        const spl_move_nodes *nodes = &self->trees[i].nodes;
        for (uint32_t id = 0; id < nodes->search.nodes.count; id++) {
            const spl_move_node *node = &nodes->all.items[id];
            const double *state = spl_move_state(nodes, id);
            const spl_piece still = spl_state_piece(self->robot, state);
            spl_motion motion;
            if (node->stage >= SPL_MOVE_REACHED && node->parent != SPL_NONE) {
                spl_draw_pieces(layer == SPL_LAYER_NODES
                                    ? (spl_pieces){&still, 1}
                                    : spl_move_motion(nodes, node->parent, state, true, &motion),
                                sink, context);
            }
        }
    }
}
