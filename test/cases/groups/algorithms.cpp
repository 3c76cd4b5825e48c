// Cycles through the standard algorithms, which stop early where they can.
// std: c++14
// deep: 10000
#include "probe.h"
#include <algorithm>
#include <vector>

struct Task {
  long id;
  std::vector<Task *> needs;

  void finish() {
    Scope working(id);
    std::for_each(needs.rbegin(), needs.rend(), [this](Task *need) {
      if (need->id < 0)
        return; // leaves the lambda only
      need->finish();
      note("for", id);
    });
  }
};

bool dependsOn(const Task &task, long id) {
  note("look", task.id);
  return task.id == id ||
         std::any_of(task.needs.begin(), task.needs.end(),
                     [id](const Task *need) { return dependsOn(*need, id); });
}

bool ordered(const Task *task)
{
    const bool below = std::all_of(std::begin(task->needs), std::end(task->needs), [&](auto *need)
    {
        return need->id < task->id && ordered(need);
    });
    note("ordered", below);
    return below;
}

// A position is lost if no move leads to a lost one.
bool lost(const Task *task) {
  note("position", task->id);
  auto losing = [](const Task *next) { return lost(next); };
  return std::none_of(task->needs.cbegin(), task->needs.cend(), losing);
}

// The lambda keeps state from one element to the next.
long weighted(const Task *task) {
  long sum = task->id;
  std::for_each(task->needs.data(), task->needs.data() + task->needs.size(),
                [&sum, rank = 0L](const Task *need) mutable {
                  long below = weighted(need);
                  sum = (sum + ++rank * below) % 1009;
                });
  return sum;
}

static void run(long n) {
  Task *optional = new Task{-1, {}}, *task = new Task{0, {}};
  for (long i = 1; i <= n; ++i)
    task = i % 3 || i > 30 ? new Task{i, {task, optional}} : new Task{i, {optional, task}};
  task->finish();
  note("first", dependsOn(*task, 0));
  note("none", dependsOn(*task, -2));
  note("all", ordered(task));
  note("lost", lost(task));
  note("weighted", weighted(task));
}
