/* The words of a picture. */
#include "core/cli/svg/legend.h"

#include "core/cli/io/answer.h"
#include "core/cli/io/escape.h"
#include "core/cli/svg/blocking.h"
#include "core/cli/svg/section.h"

#include <math.h>

/* In pixels. A letter's width is a guess that suits wide fonts. */
#define LETTER_WIDTH 6.9
#define TITLE_BASELINE 32.0

enum { LONGEST_TITLE = 40 };

#define SWATCH "<path d=\"M0-11h22v13H0z\" "
#define STROKE "<path d=\"M1-4.5h20\" "

static void put_text_at(cli_text *text, double x, double y, const char *attributes) {
    svg_put_length(text, "<text x=\"", x);
    svg_put_length(text, "\" y=\"", y);
    cli_putf(text, "\"%s>", attributes);
}

static void put_title(cli_text *text, const svg_picture *picture) {
    const char *slash = strrchr(picture->setup->name, '/');
    const char *name = slash ? slash + 1 : picture->setup->name;
    const size_t excess = strlen(name) > LONGEST_TITLE ? strlen(name) - LONGEST_TITLE : 0;
    put_text_at(text, SVG_MARGIN, TITLE_BASELINE,
                " font-size=\"16\" font-weight=\"bold\" fill=\"" SVG_INK "\"");
    cli_put(text, excess > 0 ? "&#8230;" : "");
    for (name += excess; excess > 0 && (*name & 0xC0) == 0x80;) {
        name++;
    }
    cli_put_xml(text, name);
    cli_put(text, "</text>\n");

    if (!picture->query) {
        return;
    }
    put_text_at(text, SVG_WIDTH - SVG_MARGIN, TITLE_BASELINE, " text-anchor=\"end\"");
    cli_put_xml(text, picture->setup->info->model);
    cli_put(text, " &#183; ");
    cli_put_verdict(text, picture->result);
    if (picture->animation) {
        cli_putf(text, " &#183; %zu plans", picture->animation->count);
    } else if (picture->result->stats.data_total > 0) {
        cli_put(text, " &#183; read ");
        cli_put_share_read(text, &picture->result->stats);
        cli_put(text, " of the map");
    }
    cli_put(text, "</text>\n");
}

static void put_caption(cli_text *text, const svg_view *view) {
    put_text_at(text, view->corner.x + 20, view->corner.y - 7, "");
    cli_putf(text, "From %s: %c across and %c %s, for %c from %.4g to %.4g</text>\n",
             view->depth == 2 ? "above" : "the side", "xyz"[view->across], "xyz"[view->up],
             view -> y_down ? "down" : "up", "xyz"[view->depth], view -> frame.min[view->depth],
             view->frame.max[view->depth]);
}

/* Puts an entry at the pen, and moves the pen on. */
static void put_entry(cli_text *text, svg_point *pen, const char *swatch, const char *label) {
    svg_put_point(text, "<g transform=\"translate(", *pen);
    cli_putf(text, ")\">%s<text x=\"28\">%s</text></g>\n", swatch, label);
    pen->x += 46 + LETTER_WIDTH * (double)strlen(label);
}

static bool reverses(const spl_result *result) {
    for (size_t i = 0; i + 1 < result->state_count; i++) {
        if (result->directions[i] < 0) {
            return true;
        }
    }
    return false;
}

static void put_entries(cli_text *text, const svg_picture *picture, svg_point pen) {
    const bool is_animated = picture->animation;
    const spl_status status = picture->result->status;
    if (picture->setup->info->is_graded) {
        put_entry(text, &pen, SWATCH SVG_GRADED "/>", "costly");
    }
    if (!picture->query) {
        put_entry(text, &pen, SWATCH "fill=\"" SVG_UNSEEN "\"/>", "obstacle");
        return;
    }
    put_entry(text, &pen, SWATCH "fill=\"" SVG_UNSEEN "\"/>", "never looked at");
    put_entry(text, &pen, SWATCH "fill=\"" SVG_FOUND "\"/>", is_animated ? "perceived" : "found");
    put_entry(text, &pen, SWATCH "fill=\"" SVG_SENSED "\"/>", is_animated ? "range" : "sensed");
    if (is_animated) {
        put_entry(text, &pen, STROKE "stroke=\"" SVG_GRAPH "\" stroke-width=\"2\"/>", "plan");
    } else {
        put_entry(text, &pen,
                  STROKE "stroke=\"" SVG_GRAPH "\"/><circle cx=\"11\" cy=\"-4.5\" r=\"2\" "
                         "fill=\"" SVG_GRAPH "\"/>",
                  "graph");
    }
    if (picture->result->state_count > 0) {
        put_entry(text, &pen, STROKE "stroke=\"" SVG_PATH "\" stroke-width=\"3\"/>",
                  is_animated ? "driven" : "path");
    }
    if (reverses(picture->result)) {
        put_entry(text, &pen,
                  STROKE "stroke=\"" SVG_REVERSE "\" stroke-width=\"3\" stroke-dasharray=\"5 5\"/>",
                  "reverse");
    }
    if (status == SPL_START_BLOCKED || status == SPL_GOAL_BLOCKED) {
        put_entry(text, &pen, SWATCH "fill=\"" SVG_BLOCKING "\" opacity=\"0.8\"/>", "blocking");
        put_entry(text, &pen, "<g transform=\"translate(11 -4.5)\">" SVG_CONTACT_MARK "</g>",
                  "contact");
    }
    if (svg_has_section(picture)) {
        if (!is_animated) {
            put_entry(text, &pen,
                      STROKE "stroke=\"" SVG_PATH "\" stroke-width=\"3\"/>" STROKE SVG_HIDDEN_STYLE
                             "/>",
                      "hidden");
        }
        put_entry(text, &pen, SWATCH "fill=\"" SVG_FOUND "\" opacity=\"0.15\"/>",
                  "before or behind the path");
    }
}

void svg_put_legend(cli_text *text, const svg_picture *picture, const svg_layout *layout) {
    const double baseline = round(layout->bottom) + 23;
    cli_put(text, "<g class=\"legend\" fill=\"" SVG_FAINT_INK "\">\n");
    put_title(text, picture);
    for (size_t i = 0; layout->count > 1 && i < layout->count; i++) {
        put_caption(text, &layout->views[i]);
    }
    put_entries(text, picture, (svg_point){SVG_MARGIN, baseline});
    cli_put(text, "</g>\n");
}
