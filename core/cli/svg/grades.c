/* An image with a sample for each pixel, through which the shade shows. */
#include "core/cli/svg/grades.h"

#include "core/cli/io/report.h"
#include "core/cli/svg/bitmap.h"

#include <sparseplan/inspect.h>

#include <math.h>
#include <stdlib.h>

typedef struct grade_image {
    uint32_t width;
    uint32_t height;
    double *positions; /* of one row */
    double *rates;
    uint8_t *greys;
} grade_image;

static bool sample(const grade_image *image, const svg_view *view, spl_planner *planner,
                   spl_error *error) {
    const spl_box *frame = &view->frame;
    for (size_t row = 0; row < image->height; row++) {
        const double down = ((double)row + 0.5) / view->scale;
        for (size_t column = 0; column < image->width; column++) {
            double *position = &image->positions[column * view->dimensions];
            position[view->across] =
                frame->min[view->across] + ((double)column + 0.5) / view->scale;
            position[view->up] =
                view->y_down ? frame->min[view->up] + down : frame->max[view->up] - down;
            if (view->dimensions == 3) {
                position[view->depth] = (frame->min[view->depth] + frame->max[view->depth]) / 2;
            }
        }
        if (spl_planner_cost_rates(planner, image->positions, image->width,
                                   &image->rates[row * image->width], error) != SPL_OK) {
            return false;
        }
    }
    return true;
}

static void shade(const grade_image *image) {
    const size_t count = (size_t)image->width * image->height;
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        most = fmax(most, image->rates[i]);
    }
    for (size_t i = 0; i < count; i++) {
        image->greys[i] = (uint8_t)(most > 0 ? lround(UINT8_MAX * image->rates[i] / most) : 0);
    }
}

static void put_image(cli_text *text, const grade_image *image, const svg_view *view) {
    svg_put_point(text, "<g class=\"grades\" transform=\"translate(", view->corner);
    cli_putf(text, ")\"><mask id=\"grades%zu\"><image width=\"%u\" height=\"%u\" href=\"",
             view->depth, image->width, image->height);
    svg_put_bitmap(text, image->greys, image->width, image->height);
    cli_putf(text,
             "\"/></mask><rect width=\"%u\" height=\"%u\" " SVG_GRADED
             " mask=\"url(#grades%zu)\"/></g>\n",
             image->width, image->height, view->depth);
}

bool svg_put_grades(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error) {
    grade_image image = {.width = (uint32_t)view->size.x + 1, .height = (uint32_t)view->size.y + 1};
    image.positions = calloc(image.width, view->dimensions * sizeof *image.positions);
    image.rates = calloc(image.width, image.height * sizeof *image.rates);
    image.greys = calloc(image.width, image.height);
    const bool is_sampled = image.positions && image.rates && image.greys
                                ? sample(&image, view, planner, error)
                                : cli_fail_memory(error);
    if (is_sampled) {
        shade(&image);
        put_image(text, &image, view);
    }
    free(image.positions);
    free(image.rates);
    free(image.greys);
    return is_sampled;
}
