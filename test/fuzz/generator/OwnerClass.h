// The plan of a class whose objects own others of the same class.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_OWNERCLASS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_OWNERCLASS_H

#include "Links.h"

namespace unrecurse::fuzz {

/// How one child is held.
enum class Ownership : uint8_t { Unique, Shared, Raw, Value };
enum class Container : uint8_t { None, Vector, List, Map };
enum class Destructor : uint8_t { Implicit, Defaulted, Written };
/// The type of a member that is no link. All but the first two are traced.
enum class Payload : uint8_t { None, Number, Item, Scope, Boxed };

struct OwnerClass {
  std::string Name;
  Ownership Owns = Ownership::Unique;
  Container Holder = Container::None;
  /// Just `children`, if there is a container.
  Names Links = {};
  Destructor Ends = Destructor::Implicit;
  /// The members that are declared before and after the links.
  Payload Front = Payload::None;
  Payload Back = Payload::None;
  /// The body of a written destructor.
  std::string Statements = {};
  bool IsAggregate = false;
  /// Has a constructor that copies the rest of the list.
  bool CopiesList = false;

  static OwnerClass plan(Random &Dice, const std::string &Name,
                         bool MayBeAggregate);

  bool isMovable() const;
  /// The type that owns a node; for children held by value, a `unique_ptr`.
  std::string pointer() const;
  /// A new-expression for the node with the number `i`.
  std::string create() const;
  std::string definition() const;
};

} // namespace unrecurse::fuzz

#endif
