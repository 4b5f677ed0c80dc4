// Strong components and shortest paths of dense graphs.
#pragma once

#include "runtime/context.h"

namespace tropical {

// Numbers the strong components so that no arc leads to an earlier one, and returns their count.
int strongComponents(int size, const std::function<bool(int, int)>& hasArc, std::vector<int>& componentOf,
                     Context& context);

// Replaces each length, none of which is negative, by that of the shortest path.
void closeUnderPaths(std::vector<double>& lengths, int size, Context& context);

}  // namespace tropical
