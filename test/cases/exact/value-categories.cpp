// What is an lvalue in one instantiation and a value in another is neither copied nor left dangling.
// deep: 20000
#include "probe.h"
#include <vector>

struct Row {
  std::vector<long> cells;
  Item item;
  explicit Row(long n) : cells(n > 0, n - 1), item(n) {}
  const long *begin() const { return cells.data(); }
  const long *end() const { return cells.data() + cells.size(); }
  long mix(long other) const { return (item.id + other * 3) % 1000003; }
};
struct Stored {
  std::vector<Row> rows;
  const Row &row(long n) const { return rows[n]; }
  const Row &operator[](long n) const { return rows[n]; }
};
struct Computed {
  Row row(long n) const { return Row(n); }
  Row operator[](long n) const { return Row(n); }
};

template <class Table> long range(const Table &table, long n) {
  long count = 1;
  for (long each : table.row(n))
    count += range(table, each);
  return count;
}

template <class Table> long choice(const Table &table, long n) {
  if (n == 0)
    return 0;
  return (n % 2 ? table.row(choice(table, n - 1) % 2) : table.row(1)).mix(n) + (n % 2 ? 0 : choice(table, n - 1));
}

template <class Table> long boundChoice(const Table &table, long n) {
  if (n == 0)
    return 0;
  const Row &row = n % 2 ? table.row(boundChoice(table, n - 1) % 2) : table.row(boundChoice(table, n - 1) % 3);
  return row.mix(n);
}

template <class Table> long object(const Table &table, long n) {
  note("object", n);
  return n ? table.row(n).mix(object(table, n - 1)) : 0;
}

template <class Table> long locals(const Table &table, long n) {
  if (n == 0)
    return 0;
  auto &&first = table.row(n);
  const auto &second = table[n];
  const Row &third = table.row(n - 1);
  decltype(auto) fourth = table.row(n);
  long below = locals(table, n - 1);
  return first.mix(second.mix(third.mix(fourth.mix(below))));
}

template <class Table> long argument(const Table &table, const Row &row) {
  if (row.item.id == 0)
    return 1;
  long below = argument(table, table.row(row.item.id - 1));
  return row.mix(below);
}

template <class Table> struct Single {
  struct Cursor {
    const Table *table;
    long at;
    decltype(auto) operator*() const { return table->row(at); }
    void operator++() { ++at; }
    bool operator!=(const Cursor &other) const { return at != other.at; }
  };
  const Table *table;
  long at;
  Cursor begin() const { return {table, at}; }
  Cursor end() const { return {table, at + 1}; }
};
template <class Table> long element(const Table &table, long n) {
  long sum = 0;
  Single<Table> rows{&table, n};
  for (const auto &row : rows)
    if (n > 0) {
      long below = element(table, n - 1);
      sum += row.mix(below);
    }
  return sum;
}

template <class Children> long arrayOrClass(const Children &steps, long n) {
  long count = 1;
  for (long step : steps)
    if (n >= step)
      count += arrayOrClass(steps, n - step);
  return count;
}

template <class Table> void all(const Table &table, long n) {
  note("range", range(table, n));
  note("choice", choice(table, n));
  note("boundChoice", boundChoice(table, n));
  note("object", object(table, n));
  note("locals", locals(table, n));
  note("argument", argument(table, table.row(n)));
  note("element", element(table, n));
}

static void run(long n) {
  Stored stored;
  stored.rows.reserve(n + 3);
  for (long i = 0; i < n + 3; ++i)
    stored.rows.emplace_back(i);
  all(stored, n);
  all(Computed(), n);
  const long steps[] = {1};
  note("class", arrayOrClass(std::vector<long>{1}, n));
  note("array", arrayOrClass(steps, n));
}
