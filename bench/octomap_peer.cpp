// How long liboctomap takes to make a map of depth images, or of a cloud.
//
// Usage: octomap-peer rays|ends RESOLUTION FX FY CX CY TREE.bt
// Each line of standard input is a frame: a 16-bit raw PGM in millimetres, and then its pose, as
// tx ty tz qx qy qz qw. It prints the milliseconds from the files to the tree, and saves the tree.
//
// "rays" is insertPointCloud(), which also frees the space up to each reading, at its fastest: with
// one ray for each voxel. "ends" only marks the voxels of the readings.
//
// Usage: octomap-peer cloud RESOLUTION <FILE.pcd
// It marks the voxels of a binary PCD of x, y and z, and prints the milliseconds of processor time.
#include <octomap/OcTree.h>

#include <chrono>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct camera {
    double fx, fy, cx, cy;
};

octomap::Pointcloud read_cloud(const std::string &path, const camera &lens) {
    std::ifstream file(path, std::ios::binary);
    std::string format;
    size_t width = 0;
    size_t height = 0;
    int maximum = 0;
    (file >> format >> width >> height >> maximum).ignore();
    std::vector<unsigned char> bytes(2 * width * height);
    file.read(reinterpret_cast<char *>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    if (!file || format != "P5" || maximum < 256) {
        throw std::runtime_error(path + " is not a 16-bit raw PGM");
    }
    octomap::Pointcloud cloud;
    cloud.reserve(width * height);
    for (size_t v = 0, i = 0; v < height; v++) {
        for (size_t u = 0; u < width; u++, i += 2) {
            const double z = 0.001 * (bytes[i] << 8 | bytes[i + 1]);
            if (z > 0) {
                cloud.push_back((u - lens.cx) * z / lens.fx, (v - lens.cy) * z / lens.fy, z);
            }
        }
    }
    return cloud;
}

void insert_frames(octomap::OcTree &tree, const camera &lens, bool rays) {
    std::string path;
    octomap::point3d eye;
    octomath::Quaternion turn;
    while (std::cin >> path >> eye.x() >> eye.y() >> eye.z() >> turn.x() >> turn.y() >> turn.z() >>
           turn.u()) {
        octomap::Pointcloud cloud = read_cloud(path, lens);
        cloud.transform(octomap::pose6d(eye, turn.normalized()));
        if (rays) {
            tree.insertPointCloud(cloud, eye, -1, true, true);
        } else {
            for (const octomap::point3d &point : cloud) {
                tree.updateNode(point, true, true);
            }
        }
    }
    tree.updateInnerOccupancy();
}

void insert_cloud(octomap::OcTree &tree) {
    std::ios::sync_with_stdio(false);
    for (std::string line; line != "DATA binary";) {
        if (!std::getline(std::cin, line)) {
            throw std::runtime_error("standard input is not a binary PCD");
        }
    }
    for (float point[3]; std::cin.read(reinterpret_cast<char *>(point), sizeof point);) {
        tree.updateNode(octomap::point3d(point[0], point[1], point[2]), true, true);
    }
    tree.updateInnerOccupancy();
}

} // namespace

int main(int argc, char **argv) try {
    if (argc == 3 && std::string(argv[1]) == "cloud") {
        const std::clock_t began = std::clock();
        octomap::OcTree tree(std::stod(argv[2]));
        insert_cloud(tree);
        std::printf("%g\n", 1e3 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC);
        return 0;
    }
    if (argc != 8) {
        throw std::runtime_error("usage: octomap-peer rays|ends RESOLUTION FX FY CX CY TREE.bt");
    }
    const auto began = std::chrono::steady_clock::now();
    octomap::OcTree tree(std::stod(argv[2]));
    const camera lens = {std::stod(argv[3]), std::stod(argv[4]), std::stod(argv[5]),
                         std::stod(argv[6])};
    insert_frames(tree, lens, std::string(argv[1]) == "rays");
    const std::chrono::duration<double, std::milli> spent =
        std::chrono::steady_clock::now() - began;
    std::printf("%g\n", spent.count());
    std::ofstream file(argv[7], std::ios::binary);
    return tree.writeBinary(file) ? 0 : 1;
} catch (const std::exception &error) {
    std::fprintf(stderr, "octomap-peer: %s\n", error.what());
    return 1;
}
