/* Matching a header's titles to the numbers of a model's state. */
#include "core/cli/io/tables/columns.h"

/* What a column holds is the index of a number of the state, or one of these. */
enum { PART_QZ = CLI_STATE_LIMIT, PART_QW, PART_QX, PART_QY, PART_COUNT, NO_PART = PART_COUNT };

/* A title's rank is its vagueness, and these for each word that should not be there, and for
 * belonging to other columns than the state's x. */
enum { STRANGER_RANK = 4, FOREIGN_RANK = 1 << 16 };

#define NO_COLUMN SIZE_MAX

typedef struct matcher {
    const cli_title *titles;
    size_t count;
    uint8_t parts[CLI_FIELD_LIMIT];
    cli_role roles[CLI_FIELD_LIMIT];
    bool is_exact[CLI_FIELD_LIMIT]; /* its title is the model's own name */
    bool is_query;
    bool is_sure;
} matcher;

cli_field cli_state_name(const spl_world_info *info, size_t index) {
    const char *name = info->state_names;
    for (size_t i = 0; i < index; i++) {
        name += strcspn(name, ",") + 1;
    }
    return (cli_field){name, strcspn(name, ",")};
}

static size_t part_of(cli_quantity quantity, const spl_world_info *info) {
    static const uint8_t quaternion[] = {PART_QX, PART_QY, PART_QZ, PART_QW};
    if (quantity >= CLI_X && quantity < CLI_X + info->dimensions) {
        return quantity - CLI_X;
    }
    if (quantity >= CLI_QX && info->has_heading) {
        return quantity == CLI_HEADING ? info->dimensions : quaternion[quantity - CLI_QX];
    }
    for (size_t i = info->dimensions + info->has_heading; quantity && i < info->state_size; i++) {
        if (cli_read_title(cli_state_name(info, i)).quantity == quantity) {
            return i;
        }
    }
    return NO_PART;
}

static void identify(matcher *self, size_t column, cli_field name, const spl_world_info *info) {
    const cli_title *title = &self->titles[column];
    self->parts[column] = (uint8_t)part_of(title->quantity, info);
    self->roles[column] = title->role;
    self->is_exact[column] = false;
    for (size_t i = 0; i < info->state_size; i++) {
        cli_role role = CLI_NO_ROLE;
        if (i < info->dimensions && title->quantity >= CLI_VX && title->quantity <= CLI_VZ) {
            continue; /* as "x (m/s)" is */
        }
        /* Of the names v and vs, the title "vs" is the second, and not the start's v. */
        if (cli_title_is_named(name, cli_state_name(info, i).bytes, &role) &&
            (!self->is_exact[column] || !role)) {
            const bool keeps_role = !role && self->parts[column] == i;
            self->roles[column] = keeps_role ? title->role : role;
            self->parts[column] = (uint8_t)i;
            self->is_exact[column] = true;
        }
    }
}

static size_t count_columns(const matcher *self, size_t part, size_t end) {
    size_t count = 0;
    for (size_t i = 0; i < end; i++) {
        count += self->parts[i] == part;
    }
    return count;
}

static bool are_related(const cli_title *a, const cli_title *b) {
    return a->family == b->family && a->number == b->number;
}

/* With no word for the goal, two columns of x are the start's and the goal's: x1 and x2, pickup_x
 * and drop_x, or x and x. */
static void pair_up(matcher *self) {
    const cli_title *ends[2];
    size_t found = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->parts[i] == 0 && (self->roles[i] || found == 2)) {
            return;
        }
        if (self->parts[i] == 0) {
            ends[found++] = &self->titles[i];
        }
    }
    if (found < 2) {
        return;
    }
    const bool is_reversed =
        ends[0]->family == ends[1]->family && ends[0]->number > ends[1]->number;
    self->is_sure = ends[0]->family == ends[1]->family;
    for (size_t i = 0; i < self->count; i++) {
        const bool is_first = are_related(&self->titles[i], ends[is_reversed]);
        const bool is_second = are_related(&self->titles[i], ends[!is_reversed]);
        if (!self->roles[i] && (is_first || is_second)) {
            const bool is_goal =
                is_second && (!is_first || count_columns(self, self->parts[i], i) > 0);
            self->roles[i] = is_goal ? CLI_GOAL : CLI_START;
        }
    }
}

static bool has_column(const matcher *self, size_t part, cli_role role) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->parts[i] == part && self->roles[i] == role) {
            return true;
        }
    }
    return false;
}

/* In "start x, y, goal x, y", a role holds until the next. */
static void carry_roles(matcher *self) {
    cli_role role = CLI_NO_ROLE;
    for (size_t i = 0; i < self->count; i++) {
        const size_t part = self->parts[i];
        if (part == NO_PART) {
            continue;
        }
        if (!self->roles[i] && self->titles[i].strangers == 0 && !has_column(self, part, role) &&
            count_columns(self, part, self->count) == 2) {
            self->roles[i] = role;
        }
        role = self->roles[i];
    }
}

static size_t rank_of(const matcher *self, size_t column, cli_role role, size_t x_column) {
    const cli_title *title = &self->titles[column];
    const size_t strangers =
        (self->is_exact[column] ? 0 : title->strangers) + (size_t)(self->roles[column] != role);
    const bool is_foreign = x_column != NO_COLUMN && !are_related(title, &self->titles[x_column]) &&
                            !self->is_exact[column];
    return (self->is_exact[column] ? 0 : title->vagueness) + STRANGER_RANK * strangers +
           (is_foreign ? FOREIGN_RANK : 0);
}

/* The column whose title says the part most plainly. */
static size_t find_column(matcher *self, size_t part, cli_role role, size_t x_column) {
    size_t best = NO_COLUMN;
    size_t ranks[2] = {SIZE_MAX, SIZE_MAX}; /* the least two */
    for (size_t i = 0; i < self->count; i++) {
        if (self->parts[i] != part ||
            (self->is_query && (self->roles[i] == CLI_GOAL) != (role == CLI_GOAL))) {
            continue;
        }
        const size_t rank = rank_of(self, i, role, x_column);
        ranks[1] = rank < ranks[0] ? ranks[0] : rank < ranks[1] ? rank : ranks[1];
        best = rank < ranks[0] ? i : best;
        ranks[0] = rank < ranks[0] ? rank : ranks[0];
    }
    /* Between odom_x and amcl_pose_x, the shorter name is no reason to choose. */
    const bool has_rival =
        ranks[1] == ranks[0] || (part == 0 && ranks[0] >= STRANGER_RANK && ranks[1] < SIZE_MAX);
    /* Nor need camera_angle be the heading that goes with x. */
    const bool is_stray =
        ranks[0] >= FOREIGN_RANK && best != NO_COLUMN && self->titles[best].strangers > 0;
    self->is_sure &= best == NO_COLUMN || !(has_rival || is_stray);
    return best;
}

static void match_heading(matcher *self, size_t part, cli_role role, size_t x_column,
                          cli_source *source) {
    const bool was_sure = self->is_sure;
    const size_t angle = find_column(self, part, role, x_column);
    const bool has_quaternion =
        count_columns(self, PART_QZ, self->count) && count_columns(self, PART_QW, self->count);
    if (angle != NO_COLUMN) {
        *source = (cli_source){.columns = {(uint16_t)angle}, .count = 1};
        if (!has_quaternion || rank_of(self, angle, role, x_column) < FOREIGN_RANK) {
            return;
        }
    }
    const bool is_angle_sure = self->is_sure;
    self->is_sure = was_sure;
    cli_source quaternion = {0};
    for (size_t i = PART_QZ; i < PART_COUNT; i++) {
        const size_t column = find_column(self, i, role, x_column);
        if (column == NO_COLUMN) {
            break;
        }
        quaternion.columns[quaternion.count++] = (uint16_t)column;
    }
    if (quaternion.count >= 2) {
        *source = quaternion;
    } else {
        self->is_sure = is_angle_sure;
    }
}

static void match_state(matcher *self, const spl_world_info *info, cli_role role,
                        cli_source *sources) {
    size_t x_column = NO_COLUMN;
    for (size_t i = 0; i < info->state_size; i++) {
        if (info->has_heading && i == info->dimensions) {
            match_heading(self, i, role, x_column, &sources[i]);
            continue;
        }
        const size_t column = find_column(self, i, role, x_column);
        x_column = i == 0 ? column : x_column;
        if (column != NO_COLUMN) {
            sources[i] = (cli_source){.columns = {(uint16_t)column}, .count = 1};
        }
    }
}

bool cli_match_columns(const cli_header *header, const spl_world_info *info, bool is_query,
                       cli_source *sources) {
    matcher self = {.titles = header->titles,
                    .count = header->names.count,
                    .is_query = is_query,
                    .is_sure = true};
    for (size_t i = 0; i < self.count; i++) {
        identify(&self, i, header->names.items[i], info);
    }
    if (is_query) {
        pair_up(&self);
        carry_roles(&self);
        match_state(&self, info, CLI_GOAL, sources + info->state_size);
    }
    match_state(&self, info, is_query ? CLI_START : CLI_NO_ROLE, sources);
    return self.is_sure;
}
