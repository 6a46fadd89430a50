// How long OMPL takes to come within 0.1% of sparseplan's cost.
//
// Usage: ompl-peer RANGE SECONDS CONFIG...
// For each config that sparseplan solves, it prints sparseplan's milliseconds and then OMPL's,
// which are SECONDS' worth if it has not arrived by then.
//
// OMPL runs RRTConnect, shortens the path, and starts again until it arrives. It steers with the
// config's model plugin and checks motions exactly with its sensor plugin, so that the two planners
// differ only in their algorithms.
#include "core/host/world.h"

extern "C" {
#include "core/geometry/piece.h"
}

#include <sparseplan/planner.h>

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/PathSimplifier.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace {

namespace base = ompl::base;
namespace geometric = ompl::geometric;
using Clock = std::chrono::steady_clock;

constexpr double NEAR_ENOUGH = 1.001;

double *numbers(const base::State *state) {
    return state->as<base::RealVectorStateSpace::StateType>()->values;
}

// The model's states, with its cheapest motion as both metric and interpolation.
class ModelSpace : public base::RealVectorStateSpace {
  public:
    explicit ModelSpace(const spl_world &world)
        : RealVectorStateSpace(world.info.state_size), world_(world),
          straight_(world.model_info.flags & SPL_MODEL_STRAIGHT) {
        base::RealVectorBounds box(world.info.state_size);
        box.setLow(-M_PI);
        box.setHigh(M_PI);
        for (unsigned axis = 0; axis < world.info.dimensions; axis++) {
            box.setLow(axis, world.info.bounds.min[axis] - world.sensor_info.origin[axis]);
            box.setHigh(axis, world.info.bounds.max[axis] - world.sensor_info.origin[axis]);
        }
        setBounds(box);
    }

    spl_motion motion(const base::State *from, const base::State *to) const {
        spl_motion cheapest{};
        world_.model.motions(world_.model_self, numbers(from), numbers(to), &cheapest, 1);
        return cheapest;
    }

    double distance(const base::State *from, const base::State *to) const override {
        return straight_ ? RealVectorStateSpace::distance(from, to) : motion(from, to).cost;
    }

    void interpolate(const base::State *from, const base::State *to, double fraction,
                     base::State *state) const override {
        const spl_motion way = motion(from, to);
        std::array<double, SPL_STATE_LIMIT> between;
        world_.model.state_at(world_.model_self, numbers(from), numbers(to), &way, fraction,
                              between.data());
        std::copy_n(between.begin(), getDimension(), numbers(state));
    }

    // A heading may have any value, and the validator keeps the position within the bounds.
    bool satisfiesBounds(const base::State * /*state*/) const override { return true; }

    // Only a forward-only car pays a different price to come back.
    bool isMetricSpace() const override { return std::string(world_.info.model) != "dubins"; }
    bool hasSymmetricDistance() const override { return isMetricSpace(); }
    bool hasSymmetricInterpolate() const override { return isMetricSpace(); }

  private:
    const spl_world &world_;
    bool straight_;
};

void *resize(spl_host * /*host*/, void *block, size_t count, size_t item_size) {
    if (count == 0) {
        std::free(block);
        return nullptr;
    }
    return std::realloc(block, count * item_size);
}

bool fail(spl_host * /*host*/, spl_status /*status*/, const spl_value * /*where*/,
          const char *format, ...) {
    std::fprintf(stderr, "ompl-peer: the sensor failed: %s\n", format);
    std::exit(EXIT_FAILURE);
}

class SensorValidator : public base::MotionValidator {
  public:
    SensorValidator(base::SpaceInformation *information, const spl_world &world)
        : MotionValidator(information), world_(world),
          space_(*information->getStateSpace()->as<ModelSpace>()) {
        host_.size = sizeof host_;
        host_.resize = resize;
        host_.fail = fail;
        host_.should_stop = [](spl_host *) { return false; };
        world.sensor.open(world.sensor_self, &host_, &session_);
    }

    ~SensorValidator() override { world_.sensor.close(world_.sensor_self, &host_, session_); }

    bool checkMotion(const base::State *from, const base::State *to) const override {
        const spl_motion way = space_.motion(from, to);
        std::array<spl_piece, 8> pieces;
        const size_t count = world_.model.pieces(world_.model_self, numbers(from), numbers(to),
                                                 &way, pieces.data(), pieces.size());
        const spl_body point = {0, nullptr, 0, 0, 1e-9};
        spl_hit hit;
        return count <= pieces.size() &&
               std::all_of(pieces.begin(), pieces.begin() + count,
                           [this](const spl_piece &piece) { return isInside(piece); }) &&
               world_.sensor.sense(world_.sensor_self, session_, &point, pieces.data(), count,
                                   &hit) == SPL_SENSED_CLEAR;
    }

    bool checkMotion(const base::State * /*from*/, const base::State * /*to*/,
                     std::pair<base::State *, double> & /*last*/) const override {
        throw std::logic_error("RRTConnect does not ask how far a blocked motion gets");
    }

  private:
    bool isInside(const spl_piece &piece) const {
        const spl_box box = spl_piece_bounds(&piece);
        const base::RealVectorBounds &bounds = space_.getBounds();
        for (unsigned axis = 0; axis < world_.info.dimensions; axis++) {
            if (box.min[axis] < bounds.low[axis] || box.max[axis] > bounds.high[axis]) {
                return false;
            }
        }
        return true;
    }

    const spl_world &world_;
    const ModelSpace &space_;
    spl_host host_{};
    void *session_ = nullptr;
};

base::ProblemDefinitionPtr define_problem(const spl_world &world) {
    const auto space = std::make_shared<ModelSpace>(world);
    const auto information = std::make_shared<base::SpaceInformation>(space);
    // A state within an obstacle is caught by the motion that leads to it.
    information->setStateValidityChecker([](const base::State *) { return true; });
    information->setMotionValidator(std::make_shared<SensorValidator>(information.get(), world));
    information->setup();
    base::ScopedState<> start(space);
    base::ScopedState<> goal(space);
    for (unsigned i = 0; i < world.info.state_size; i++) {
        const double origin = i < world.info.dimensions ? world.sensor_info.origin[i] : 0;
        start[i] = world.info.start[i] - origin;
        goal[i] = world.info.goal[i] - origin;
    }
    auto problem = std::make_shared<base::ProblemDefinition>(information);
    problem->setStartAndGoalStates(start, goal, 1e-9);
    return problem;
}

// Takes shortcuts until the path is short enough, or a few rounds in a row have gained nothing.
bool shorten(geometric::PathSimplifier &simplifier, geometric::PathGeometric &path, double target) {
    constexpr int patience = 3;
    simplifier.reduceVertices(path);
    double length = path.length();
    for (int idle = 0; idle < patience && length > target;) {
        simplifier.shortcutPath(path, 10, 10, 1.0, 0.0005);
        simplifier.reduceVertices(path, 5, 5);
        const double shorter = path.length();
        idle = shorter > 0.9999 * length ? idle + 1 : 0;
        length = shorter;
    }
    return length <= target && path.check();
}

double ompl_ms(const spl_world &world, double range, double seconds, double target) {
    const base::ProblemDefinitionPtr problem = define_problem(world);
    geometric::RRTConnect planner(problem->getSpaceInformation());
    geometric::PathSimplifier simplifier(problem->getSpaceInformation());
    planner.setRange(range);
    planner.setProblemDefinition(problem);
    planner.setup();

    const Clock::time_point began = Clock::now();
    const auto elapsed = [&] {
        return std::chrono::duration<double>(Clock::now() - began).count();
    };
    const base::PlannerTerminationCondition expired([&] { return elapsed() >= seconds; });
    while (
        planner.solve(expired) == base::PlannerStatus::EXACT_SOLUTION &&
        !shorten(simplifier, *problem->getSolutionPath()->as<geometric::PathGeometric>(), target)) {
        planner.clear();
        problem->clearSolutionPaths();
    }
    return 1000 * std::min(elapsed(), seconds);
}

void require(spl_status status, const spl_error &error) {
    if (status != SPL_OK) {
        throw std::runtime_error(error.message);
    }
}

// Our time is the median of three queries, each by a new planner.
void race(const spl_world &world, double range, double seconds) {
    std::array<double, 3> ours;
    double cost = INFINITY;
    for (double &ms : ours) {
        spl_error error;
        spl_planner *planner = nullptr;
        require(spl_planner_create(&world, &planner, &error), error);
        const spl_result *result = spl_planner_plan(planner);
        ms = result->stats.plan_ms;
        cost = result->status == SPL_OK ? result->cost : INFINITY;
        spl_planner_destroy(planner);
    }
    if (std::isfinite(cost)) {
        std::sort(ours.begin(), ours.end());
        std::printf("%g %g\n", ours[1], ompl_ms(world, range, seconds, NEAR_ENOUGH * cost));
    }
}

} // namespace

int main(int argc, char **argv) try {
    if (argc < 4) {
        throw std::runtime_error("usage: ompl-peer RANGE SECONDS CONFIG...");
    }
    ompl::msg::setLogLevel(ompl::msg::LOG_ERROR);
    ompl::RNG::setSeed(1);
    for (int i = 3; i < argc; i++) {
        spl_error error;
        spl_config *config = nullptr;
        spl_world *world = nullptr;
        require(spl_config_load(argv[i], &config, &error), error);
        require(spl_world_create(config, &world, &error), error);
        race(*world, std::stod(argv[1]), std::stod(argv[2]));
        spl_world_destroy(world);
        spl_config_destroy(config);
    }
    return EXIT_SUCCESS;
} catch (const std::exception &problem) {
    std::fprintf(stderr, "ompl-peer: %s\n", problem.what());
    return EXIT_FAILURE;
}
