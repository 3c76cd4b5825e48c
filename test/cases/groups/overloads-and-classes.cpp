// Cycles through overloads, operators, namespaces and the members of several classes.
// std: c++14
// deep: 10000
#include "probe.h"
#include <vector>

namespace json {
struct Value;
struct Member { long key; const Value *value; };
using Array = std::vector<const Value *>;
struct Value { long number; Array elements; std::vector<Member> members; };

struct Writer {
  long indent = 0;
  Writer &operator<<(long number) {
    note("write", number * 100 + indent % 100);
    return *this;
  }
};

Writer &operator<<(Writer &out, const Value &value);

static Writer &operator<<(Writer &out, const Member &member) {
  out << member.key;
  return out << *member.value;
}

static Writer &operator<<(Writer &out, const Array &array) {
  ++out.indent;
  for (const Value *element : array)
    (out << *element) << -1L; // a separator
  --out.indent;
  return out;
}

Writer &operator<<(Writer &out, const Value &value) {
  if (!value.elements.empty()) return out << value.elements;
  for (auto &member : value.members) out << member;
  return out << value.number;
}
} // namespace json

// Neither class is a friend of the other, and each reads its private members.
class Employee;

class Department
{
public:
    void hire(Employee *employee) { staff_.push_back(employee); }
    long budget(int year) const;

private:
    long payroll(int year) const;
    std::vector<Employee *> staff_;
    long rent_ = 10;
};

class Employee
{
public:
    Employee(long salary, Department *leads) : salary_(salary), leads_(leads) {}

    double cost(int year)
    {
        Scope audit(salary_);
        ++reviews_;
        return double(salary_ + reviews_) + (leads_ ? double(leads_->budget(year + 1)) / 2 : 0.5);
    }

private:
    long salary_, reviews_ = 0;
    Department *leads_;
};

long Department::payroll(int year) const
{
    double sum = 0;
    for (size_t i = 0; i != staff_.size(); ++i)
        sum += staff_[i]->cost(year);
    return long(sum);
}

long Department::budget(int year) const { return payroll(year) + rent_ + year % 4; }

static void run(long n) {
  const json::Value *leaf = new json::Value{9, {}, {}}, *value = leaf;
  Department *department = new Department;
  for (long i = 0; i < n; ++i) {
    value = i % 2 ? new json::Value{i, {leaf, value}, {}} : new json::Value{i, {}, {{i, value}, {0, leaf}}};
    Department *above = new Department;
    above->hire(new Employee(i % 50, department));
    above->hire(new Employee(3, nullptr));
    department = above;
  }
  json::Writer out;
  out << *value;
  note("budget", department->budget(0));
}
