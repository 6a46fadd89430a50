// From a decoded stereo pair to a path: the stereo sensor against OpenCV's dense matchers.
//
// Usage: stereo-peer CONFIG LEFT RIGHT DISPARITIES <QUERIES
// The config has one live frame, at the origin. A query is a line of six numbers. For each that is
// solved it prints, as milliseconds of processor time and each the least of three:
//
//   ours, portable   taking the pair and planning, with AVX2 and without
//   plan             the same plan when its tiles have been matched already
//   sgbm, 3way, bm   OpenCV's matchers alone, on one thread
//
// and then the percentage of pixels that we matched, and the obstacles that the plan met.
#include <opencv2/calib3d.hpp>
#include <sparseplan/sparseplan.h>
#include <stb_image.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>

namespace {

constexpr int passes = 3;

template <typename Work> double least_ms(const Work &work) {
    double least = INFINITY;
    for (int pass = 0; pass < passes; pass++) {
        const std::clock_t began = std::clock();
        work();
        least = std::min(least, 1e3 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC);
    }
    return least;
}

cv::Mat read_grey(const char *path) {
    int width = 0;
    int height = 0;
    const std::unique_ptr<stbi_uc, void (*)(void *)> pixels(
        stbi_load(path, &width, &height, nullptr, 1), stbi_image_free);
    if (!pixels) {
        throw std::runtime_error(std::string("cannot read ") + path);
    }
    return cv::Mat(height, width, CV_8U, pixels.get()).clone();
}

spl_pixels pixels_of(const cv::Mat &image) {
    return {image.data,
            SPL_SAMPLE_UINT8,
            1,
            static_cast<uint32_t>(image.cols),
            static_cast<uint32_t>(image.rows),
            image.step};
}

class drone {
  public:
    drone(const char *path, const char *simd) {
        spl_config *config = nullptr;
        const bool failed = spl_config_load(path, &config, &error) ||
                            spl_config_set(config, "sensor.simd", simd, &error) ||
                            spl_world_create(config, &world, &error) ||
                            spl_planner_create(world, &planner, &error);
        spl_config_destroy(config);
        if (failed) {
            spl_world_destroy(world);
            throw std::runtime_error(error.message);
        }
    }
    drone(const drone &) = delete;
    drone &operator=(const drone &) = delete;
    ~drone() {
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }

    const spl_result &plan_afresh(const spl_camera_frame &frame, const double query[6]) {
        spl_planner_forget(planner, SPL_FORGET_SENSED);
        if (spl_planner_add_frame(planner, &frame, &error) ||
            spl_planner_set_start(planner, query, 3, &error) ||
            spl_planner_set_goal(planner, query + 3, 3, &error)) {
            throw std::runtime_error(error.message);
        }
        return *spl_planner_plan(planner);
    }

    // A change drops the voxels and the obstacles, and keeps the matched tiles.
    void plan_again() {
        spl_planner_region_changed(planner, nullptr, nullptr);
        spl_planner_forget(planner, SPL_FORGET_SEARCH);
        spl_planner_plan(planner);
    }

  private:
    spl_error error{};
    spl_world *world = nullptr;
    spl_planner *planner = nullptr;
};

} // namespace

int main(int argc, char **argv) try {
    if (argc != 5) {
        throw std::runtime_error("usage: stereo-peer CONFIG LEFT RIGHT DISPARITIES");
    }
    const cv::Mat left = read_grey(argv[2]);
    const cv::Mat right = read_grey(argv[3]);
    const spl_camera_frame frame = {
        sizeof frame, {0, 0, 0, 0, 0, 0, 1}, pixels_of(left), pixels_of(right)};
    drone wide(argv[1], "true");
    drone portable(argv[1], "false");

    // The penalties are those that OpenCV's manual gives, and the checks are ours.
    cv::setNumThreads(1);
    const int count = std::stoi(argv[4]);
    const auto semi_global = [&](int mode) {
        return cv::StereoSGBM::create(0, count, 5, 8 * 25, 32 * 25, 1, 0, 10, 0, 0, mode);
    };
    const cv::Ptr<cv::StereoBM> blocks = cv::StereoBM::create(count, 9);
    blocks->setUniquenessRatio(10);
    blocks->setDisp12MaxDiff(1);
    const cv::Ptr<cv::StereoMatcher> peers[] = {semi_global(cv::StereoSGBM::MODE_SGBM),
                                                semi_global(cv::StereoSGBM::MODE_SGBM_3WAY),
                                                blocks};
    cv::Mat disparity;

    double query[6];
    while (std::cin >> query[0] >> query[1] >> query[2] >> query[3] >> query[4] >> query[5]) {
        const spl_result result = wide.plan_afresh(frame, query);
        if (result.status != SPL_OK) {
            continue;
        }
        std::printf("%g", least_ms([&] { wide.plan_afresh(frame, query); }));
        std::printf(" %g", least_ms([&] { portable.plan_afresh(frame, query); }));
        std::printf(" %g", least_ms([&] { wide.plan_again(); }));
        for (const auto &peer : peers) {
            std::printf(" %g", least_ms([&] { peer->compute(left, right, disparity); }));
        }
        std::printf(" %g %g\n",
                    100.0 * static_cast<double>(result.stats.data_read) /
                        static_cast<double>(result.stats.data_total),
                    static_cast<double>(result.stats.obstacles));
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "stereo-peer: %s\n", error.what());
    return 1;
}
