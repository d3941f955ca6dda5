// Boost's edge_coloring on an edge list. Prints seconds, colors and peak KiB, as the other contenders do.
#include <sys/resource.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/edge_coloring.hpp>
#include <chrono>
#include <cstdio>

int main(int argc, char **argv) {
    std::FILE *file = argc == 2 ? std::fopen(argv[1], "r") : nullptr;
    if (!file) return 2;
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, std::size_t> graph;
    for (unsigned u, v; std::fscanf(file, "%u %u", &u, &v) == 2;) boost::add_edge(u, v, graph);

    const auto start = std::chrono::steady_clock::now();
    const std::size_t colors = boost::edge_coloring(graph, boost::get(boost::edge_bundle, graph));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("%f %zu %ld\n", seconds.count(), colors, usage.ru_maxrss);
}
