// The cheapest path across a grid, by A*. It is the router's inner loop, and too slow in Python.
// A state is a cell and a heading, so that bends can be charged for and kept to 45 degrees.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <queue>

namespace {
constexpr int HEADINGS = 8, TRACK_LAYERS = 3, LAYERS = 4;  // The last layer is the net's plane.
constexpr int DX[HEADINGS] = {1, 1, 0, -1, -1, -1, 0, 1}, DY[HEADINGS] = {0, 1, 1, 1, 0, -1, -1, -1};
// The front prefers to run up and down and the back across, which leaves each a way over the other.
constexpr float STEP[TRACK_LAYERS][4] = {
    {1.25f, 1.7f, 1, 1.7f}, {1, 1.7f, 1.25f, 1.7f}, {1, 1.5f, 1, 1.5f}};
constexpr float BEND = 3;

struct Visit {
    float cost;  // Zero until it is reached.
    int before;
    bool settled;
};

// Unlike a vector, this touches only the pages that the search does.
template <class Item>
auto zeros(int count) {
    auto items = static_cast<Item*>(calloc(count, sizeof(Item)));
    return std::unique_ptr<Item[], decltype(&free)>(items, free);
}
}  // namespace

// Cells count along rows, then layers. A cost of infinity bars a cell. `aim` is a cell of the goal.
// Writes the path from its end back to its start, and returns its length: zero if there is none.
extern "C" int cheapest_path(int width, int height, const float* track_cost, const float* via_cost,
                             const bool* goal, int aim, const int* starts, int start_count,
                             int* path) {
    const int area = width * height;
    const auto visits = zeros<Visit>(LAYERS * area * HEADINGS);
    const auto first_cost = zeros<float>(LAYERS * area);
    std::priority_queue<std::pair<float, int>> open;

    auto reach = [&](int cell, int heading, float cost, int before) {
        const int state = cell * HEADINGS + heading;
        Visit& visit = visits[state];
        if (std::isinf(cost) || visit.settled || (visit.cost && visit.cost <= cost)) return;
        visit = {cost, before, false};
        const int dx = abs(cell % width - aim % width);
        const int dy = abs(cell % area / width - aim % area / width);
        // A slight overestimate, which is much quicker.
        open.push({-(cost + 1.25f * std::max(dx, dy) + 0.6f * std::min(dx, dy)), state});
    };

    for (int start = 0; start < start_count; start++)
        for (int heading = 0; heading < HEADINGS; heading++)
            reach(starts[start], heading, 1 + heading % 2 * BEND, -1);

    while (!open.empty()) {
        const int state = open.top().second, cell = state / HEADINGS, layer = cell / area;
        open.pop();
        if (visits[state].settled) continue;
        visits[state].settled = true;
        if (goal[cell]) {
            int length = 0;
            for (int at = state; at >= 0; at = visits[at].before) path[length++] = at / HEADINGS;
            return length;
        }
        // Coming from another side is worth a bend at most, and nothing to a via.
        const float cost = visits[state].cost;
        const bool first = !first_cost[cell];
        if (first) first_cost[cell] = cost;
        if (cost > first_cost[cell] + 1.5f * BEND) continue;
        for (int turn = -1; turn <= 1; turn++) {
            const int heading = (state + turn + HEADINGS) % HEADINGS;
            const int x = cell % width + DX[heading], y = cell % area / width + DY[heading];
            if (x < 0 || x >= width || y < 0 || y >= height) continue;
            const int next = layer * area + y * width + x;
            const float step = STEP[layer][heading % 4] * track_cost[next] + abs(turn) * BEND;
            reach(next, heading, cost + step, state);
        }
        for (int other = 0; first && other < LAYERS; other++) {
            const int next = other * area + cell % area;
            const bool usable = other < TRACK_LAYERS ? !std::isinf(track_cost[next]) : goal[next];
            if (other == layer || !usable) continue;
            for (int heading = 0; heading < HEADINGS; heading++)
                reach(next, heading, cost + via_cost[cell % area], state);
        }
    }
    return 0;
}
