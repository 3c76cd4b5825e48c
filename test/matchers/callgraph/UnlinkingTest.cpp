// Which destructors are proved not to nest.
#include "test/support/Findings.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

struct Row {
  const char *Name;
  /// The members of a class; `@` stands for its name.
  const char *Members;
};

constexpr Row Flat[] = {
    {"Forward", R"(unique_ptr<@> next;
  ~@() { while (next) next = std::move(next->next); })"},
    {"Local", R"(unique_ptr<@> next;
  ~@() { auto p = std::move(next); while (p) p = std::move(p->next); })"},
    {"ForLoop", R"(unique_ptr<@> next;
  ~@() { for (auto p = std::move(next); p != nullptr; p = std::move(p->next)) {} })"},
    {"Release", R"(unique_ptr<@> next;
  ~@() { while (next) next.reset(next->next.release()); })"},
    {"Swap", R"(unique_ptr<@> next;
  ~@() { while (next) { unique_ptr<@> rest; rest.swap(next->next); next.swap(rest); } })"},
    {"RawWalk", R"(@ *next, *previous; int id;
  ~@() { @ *p = next; while (p) { @ *rest = p->next; p->next = nullptr; report(p->id); delete p; p = rest; } })"},
    {"RawExchange", R"(@ *next;
  ~@() { while (next) delete std::exchange(next, std::exchange(next->next, nullptr)); })"},
    {"Rotation", R"(unique_ptr<@> left, right;
  static void drop(unique_ptr<@> p) {
    while (p)
      if (p->left) {
        auto l = std::move(p->left);
        p->left = std::move(l->right);
        l->right = std::move(p);
        p = std::move(l);
      } else {
        p = std::move(p->right);
      }
  }
  ~@() { drop(std::move(left)); drop(std::move(right)); })"},
    {"Helper", R"(unique_ptr<@> next;
  void clear() { while (next) next = std::move(next->next); }
  ~@() { clear(); })"},
    {"WorkList", R"(vector<unique_ptr<@>> kids;
  ~@() {
    auto pending = std::move(kids);
    while (!pending.empty()) {
      auto n = std::move(pending.back());
      pending.pop_back();
      for (auto &kid : n->kids) pending.push_back(std::move(kid));
    }
  })"},
    {"MoveIterators", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (kids.size() > 0) {
      unique_ptr<@> n = std::move(kids.back());
      kids.pop_back();
      kids.insert(kids.end(), std::make_move_iterator(n->kids.begin()), std::make_move_iterator(n->kids.end()));
    }
  })"},
    {"BackInserter", R"(vector<unique_ptr<@>> kids;
  void detach(vector<unique_ptr<@>> &into) { std::move(kids.begin(), kids.end(), std::back_inserter(into)); kids.clear(); }
  ~@() {
    vector<unique_ptr<@>> pending;
    detach(pending);
    while (!pending.empty()) { auto n = std::move(pending.back()); pending.pop_back(); n->detach(pending); }
  })"},
    {"Indexed", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.back());
      kids.pop_back();
      for (size_t i = 0; i < n->kids.size(); ++i) kids.push_back(std::move(n->kids[i]));
    }
  })"},
    {"Queue", R"(unique_ptr<@> left, right;
  ~@() {
    std::queue<unique_ptr<@>> pending;
    auto add = [&](unique_ptr<@> &p) { if (p) pending.push(std::move(p)); };
    add(left);
    add(right);
    for (; !pending.empty(); pending.pop()) { add(pending.front()->left); add(pending.front()->right); }
  })"},
    {"Map", R"(std::map<char, unique_ptr<@>> kids;
  ~@() {
    vector<unique_ptr<@>> pending;
    for (auto it = kids.begin(); it != kids.end(); ++it) pending.push_back(std::move(it->second));
    while (!pending.empty()) {
      auto n = std::move(pending.back());
      pending.pop_back();
      if (!n) continue;
      for (auto &[key, kid] : n->kids) pending.push_back(std::move(kid));
    }
  })"},
    {"Array", R"(unique_ptr<@> kids[4];
  ~@() {
    vector<unique_ptr<@>> pending;
    for (int i = 0; i < 4; ++i) if (kids[i]) pending.push_back(std::move(kids[i]));
    while (!pending.empty()) {
      auto n = std::move(pending.back());
      pending.pop_back();
      for (auto &kid : n->kids) if (kid) pending.push_back(std::move(kid));
    }
  })"},
    {"RawWorkList", R"(vector<@ *> kids;
  ~@() {
    vector<@ *> pending(kids.begin(), kids.end());
    while (!pending.empty()) {
      @ *n = pending.back();
      pending.pop_back();
      for (@ *kid : n->kids) pending.push_back(kid);
      n->kids.clear();
      delete n;
    }
  })"},
    {"Values", R"(vector<@> kids;
  @() = default;
  @(@ &&) = default;
  ~@() {
    while (!kids.empty()) {
      @ n = std::move(kids.back());
      kids.pop_back();
      for (@ &kid : n.kids) kids.push_back(std::move(kid));
    }
  })"},
    {"Splice", R"(std::list<@> kids;
  ~@() { while (!kids.empty()) { kids.splice(kids.end(), kids.front().kids); kids.pop_front(); } })"},
    {"SharedList", R"(shared_ptr<@> next;
  ~@() { auto p = std::move(next); while (p.use_count() == 1) p = std::move(p->next); })"},
    {"SharedBreak", R"(shared_ptr<@> next;
  ~@() { while (next) { if (next.use_count() > 1) break; next = next->next; } })"},
    {"SharedUncounted", R"(shared_ptr<@> next;
  ~@() { while (next) next = next->next; })"},
    {"SharedWorkList", R"(vector<shared_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = kids.back();
      kids.pop_back();
      if (n.use_count() == 1)
        for (auto &kid : n->kids) kids.push_back(std::move(kid));
    }
  })"},
    // As the tool writes them.
    {"Backward", R"(shared_ptr<@> l0;
  ~@() {
    std::shared_ptr<@> reversed;
    while (l0 && l0.use_count() == 1) {
      std::atomic_thread_fence(std::memory_order_acquire);
      auto node = std::move(l0);
      l0 = std::move(node->l0);
      node->l0 = std::move(reversed);
      reversed = std::move(node);
    }
    l0.reset();
    while (reversed)
      reversed = std::move(reversed->l0);
  })"},
    {"TopDown", R"(unique_ptr<@> l0, l1;
  ~@() {
    if (l1) {
      @ *last = l1.get();
      while (last->l0)
        last = last->l0.get();
      last->l0 = std::move(l0);
      l0 = std::move(l1);
    }
    while (l0) {
      if (l0->l1) {
        @ *last = l0->l1.get();
        while (last->l0)
          last = last->l0.get();
        last->l0 = std::move(l0->l0);
        l0->l0 = std::move(l0->l1);
      }
      l0 = std::move(l0->l0);
    }
  })"},
    {"BottomUp", R"(@ *l0, *l1, *l2;
  ~@() {
    @ *node = l0;
    l0 = nullptr;
    @ *path = nullptr;
    while (node || path || l1 || l2) {
      if (node) {
        @ *below = node->l0;
        node->l0 = path;
        path = node;
        node = below;
      } else if (!path && l1) {
        node = l1;
        l1 = nullptr;
      } else if (!path) {
        node = l2;
        l2 = nullptr;
      } else if (path->l1) {
        node = path->l1;
        path->l1 = nullptr;
      } else if (path->l2) {
        node = path->l2;
        path->l2 = nullptr;
      } else {
        @ *done = path;
        path = done->l0;
        done->l0 = nullptr;
        delete done;
      }
    }
  })"},
    {"Sequence", R"(vector<shared_ptr<@>> kids;
  ~@() {
    std::shared_ptr<@> path;
    for (auto &child : kids) {
      while (child || path) {
        if (child && child.use_count() == 1 && !child->kids.empty()) {
          std::atomic_thread_fence(std::memory_order_acquire);
          std::reverse(child->kids.begin(), child->kids.end());
          path.swap(child->kids.back());
          path.swap(child);
        } else if (child) {
          child.reset();
        } else if (path->kids.size() > 1) {
          auto above = std::move(path->kids.back());
          path->kids.pop_back();
          child = std::move(path->kids.back());
          path->kids.back() = std::move(above);
        } else {
          path = std::move(path->kids.back());
        }
      }
    }
  })"},
};

constexpr Row Nesting[] = {
    {"RestDiesWhole", R"(unique_ptr<@> next;
  ~@() { while (next) { auto rest = std::move(next->next); next.reset(); } })"},
    {"OneLinkOfTwo", R"(unique_ptr<@> left, right;
  ~@() { while (left) left = std::move(left->left); while (right) right = std::move(right->right); })"},
    {"Break", R"(unique_ptr<@> next; bool last;
  ~@() { while (next) { if (next->last) break; next = std::move(next->next); } })"},
    {"Return", R"(unique_ptr<@> next; bool quick;
  ~@() { if (quick) return; while (next) next = std::move(next->next); })"},
    {"Limit", R"(unique_ptr<@> next;
  ~@() { for (int i = 0; next && i < 100; ++i) next = std::move(next->next); })"},
    {"OtherMember", R"(unique_ptr<@> next; std::pair<int, unique_ptr<@>> other;
  ~@() { while (next) next = std::move(next->next); })"},
    {"RawConditional", R"(@ *next; int id;
  ~@() { while (@ *p = next) { next = p->next; if (p->id) p->next = nullptr; delete p; } })"},
    {"RawWrongNode", R"(@ *next;
  ~@() { while (@ *p = next) { next = p->next; if (next) next->next = nullptr; delete p; } })"},
    {"RawSecondLink", R"(@ *next, *child;
  ~@() { delete child; while (@ *p = next) { next = p->next; p->next = nullptr; delete p; } })"},
    {"Relinked", R"(unique_ptr<@> next;
  ~@() { while (next) { auto rest = std::move(next->next); next->next = std::move(rest); next.reset(); } })"},
    {"Unseen", R"(unique_ptr<@> next;
  void refill();
  ~@() { while (next) next = std::move(next->next); refill(); })"},
    {"SomeChildren", R"(vector<unique_ptr<@>> kids; int id;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.back());
      kids.pop_back();
      for (auto &kid : n->kids) if (kid->id) kids.push_back(std::move(kid));
    }
  })"},
    {"FirstChild", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.back());
      kids.pop_back();
      for (auto &kid : n->kids) { kids.push_back(std::move(kid)); break; }
    }
  })"},
    {"FromIndexOne", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.back());
      kids.pop_back();
      for (size_t i = 1; i < n->kids.size(); ++i) kids.push_back(std::move(n->kids[i]));
    }
  })"},
    {"WrongEnd", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.front());
      kids.pop_back();
      for (auto &kid : n->kids) kids.push_back(std::move(kid));
    }
  })"},
    {"PopsAfterPush", R"(vector<unique_ptr<@>> kids;
  ~@() {
    while (!kids.empty()) {
      auto n = std::move(kids.back());
      for (auto &kid : n->kids) kids.push_back(std::move(kid));
      kids.pop_back();
    }
  })"},
    {"OneLevel", R"(vector<unique_ptr<@>> kids;
  ~@() {
    vector<unique_ptr<@>> below;
    for (auto &kid : kids)
      for (auto &each : kid->kids) below.push_back(std::move(each));
  })"},
    {"RawNotCleared", R"(vector<@ *> kids;
  ~@() {
    while (!kids.empty()) {
      @ *n = kids.back();
      kids.pop_back();
      for (@ *kid : n->kids) kids.push_back(std::move(kid));
      delete n;
    }
  })"},
    {"ValuesThatAreCopied", R"(vector<@> kids;
  ~@() {
    while (!kids.empty()) {
      @ n = std::move(kids.back());
      kids.pop_back();
      for (@ &kid : n.kids) kids.push_back(std::move(kid));
    }
  })"},
    {"SharedWrongTest", R"(shared_ptr<@> next;
  ~@() { while (next && next.use_count() > 1) next = std::move(next->next); })"},
    {"SharedOwnCopy", R"(shared_ptr<@> next;
  ~@() { auto p = next; while (p && p.use_count() == 1) p = std::move(p->next); })"},
    // Both links may share one node, which then ends with the second.
    {"SharedTwice", R"(shared_ptr<@> left, right;
  ~@() {
    vector<shared_ptr<@>> pending;
    auto add = [&](shared_ptr<@> &p) { if (p.use_count() == 1) pending.push_back(std::move(p)); };
    add(left);
    add(right);
    while (!pending.empty()) { auto n = std::move(pending.back()); pending.pop_back(); add(n->left); add(n->right); }
  })"},
    {"HelperThatRecurses", R"(unique_ptr<@> next;
  void clear() { if (next) next->clear(); next.reset(); }
  ~@() { clear(); })"},
};

/// One class for each row, so that the headers are parsed only once.
std::string sourceOf(llvm::ArrayRef<Row> Rows, llvm::StringRef Head,
                     llvm::StringRef Use) {
  std::string Text = R"(
#include <algorithm>
#include <atomic>
#include <list>
#include <map>
#include <memory>
#include <queue>
#include <utility>
#include <vector>
using std::shared_ptr, std::unique_ptr, std::vector;
void report(int);
)";
  for (const Row &Each : Rows)
    for (char C : (Head + "struct @ {\n" + Each.Members + "\n};\n" + Use).str())
      Text += C == '@' ? std::string(Each.Name) : std::string(1, C);
  return Text;
}

struct Setting {
  const char *Name;
  const char *Head;
  const char *Use;
};

constexpr Setting Settings[] = {
    {"Class", "", ""},
    {"Template", "template <class T> ", ""},
    {"Instantiation", "template <class T> ", "template struct @<int>;\n"}};

class Unlinking : public testing::TestWithParam<Setting> {};

TEST_P(Unlinking, IsProved) {
  EXPECT_THAT(findingsIn(sourceOf(Flat, GetParam().Head, GetParam().Use)),
              testing::IsEmpty());
}

TEST_P(Unlinking, ThatStillNestsIsAFinding) {
  std::vector<Finding> Found =
      findingsIn(sourceOf(Nesting, GetParam().Head, GetParam().Use));
  for (const Row &Each : Nesting)
    EXPECT_THAT(Found, testing::Contains(testing::Field(
                           &Finding::Headline,
                           testing::HasSubstr(std::string("~") + Each.Name))));
}

INSTANTIATE_TEST_SUITE_P(, Unlinking, testing::ValuesIn(Settings),
                         NameAfterRow);

TEST(UnlinkingProof, CountsALinkToABase) {
  EXPECT_THAT(findingsIn(R"(
#include <memory>
struct Base { virtual ~Base() = default; };
struct Node : Base {
  std::unique_ptr<Node> next;
  std::unique_ptr<Base> child;
  ~Node() override { while (next) next = std::move(next->next); }
};)"),
              testing::SizeIs(1));
}

TEST(UnlinkingProof, NeedsADisposalThatRunsLast) {
  EXPECT_THAT(findingsIn(R"(
#include <memory>
namespace unrecurse { template <class T> void dispose(T &); }
struct Skipped {
  std::unique_ptr<Skipped> next;
  bool quick;
  ~Skipped() { if (quick) return; unrecurse::dispose(next); }
};
struct Refilled {
  std::unique_ptr<Refilled> next;
  ~Refilled() { unrecurse::dispose(next); refill(next); }
  static void refill(std::unique_ptr<Refilled> &);
};
struct Emptied {
  std::unique_ptr<Emptied> next;
  bool left;
  ~Emptied() { unrecurse::dispose(next); left = bool(next); }
};)"),
              testing::SizeIs(2));
}

} // namespace
} // namespace unrecurse::test
