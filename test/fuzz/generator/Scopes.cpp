#include "Scopes.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

namespace unrecurse::fuzz {

Variable Variable::own(const std::string &Name) {
  return {.Name = Name, .Read = Name, .Writable = true};
}

Variable Variable::shared(const std::string &Name, const std::string &Place) {
  return {
      .Name = Name, .Read = Place, .Needs = Access::Reads, .Writable = true};
}

Variable Variable::constant(const std::string &Name, const std::string &Read) {
  return {.Name = Name, .Read = Read};
}

Variable Variable::object(const std::string &Name, Holds Kind, bool Owned) {
  return {.Name = Name,
          .Read = "idOf(" + Name + ")",
          .Kind = Kind,
          .Writable = Owned};
}

std::vector<std::string> Scopes::close() {
  std::vector<std::string> Unread;
  for (const Variable &Local : Levels.back().Variables)
    if (!Local.Used)
      Unread.push_back(Local.Read);
  Levels.pop_back();
  return Unread;
}

Variable &Scopes::declare(Variable New) {
  Levels.back().Names.push_back(New.Name);
  return Levels.back().Variables.emplace_back(std::move(New));
}

bool Scopes::isAvailable(const std::string &Name, bool MayShadow) const {
  auto IsReserved = [&](const Variable &V) {
    return V.Reserved && V.Name == Name;
  };
  auto Prevents = [&](const Level &Scope) {
    if (!MayShadow || &Scope == &Levels.back())
      return llvm::is_contained(Scope.Names, Name);
    return llvm::any_of(Scope.Variables, IsReserved);
  };
  return Name != Forbidden && llvm::none_of(Levels, Prevents);
}

std::string Scopes::claimName(Random &Dice, bool MayShadow) {
  // Most of these are names that a rewrite would like to use itself.
  std::string Name = Dice.word({"frame", "frames", "step", "result", "hole",
                                "Frame", "Step", "self", "total", "resume",
                                "stack", "Enter", "left", "right", "x", "y"});
  while (!isAvailable(Name, MayShadow))
    Name = "v" + std::to_string(++Numbered);
  Levels.back().Names.push_back(Name);
  return Name;
}

std::vector<Variable *> Scopes::visible(Filter Wanted) {
  std::vector<Variable *> Found;
  llvm::StringSet<> Hidden;
  for (Level &Scope : llvm::reverse(Levels)) {
    for (Variable &Candidate : Scope.Variables)
      if (!Hidden.contains(Candidate.Name) && Wanted(Candidate))
        Found.push_back(&Candidate);
    Hidden.insert_range(Scope.Names);
  }
  return Found;
}

Variable &Scopes::pick(Random &Dice, Filter Wanted) {
  std::vector<Variable *> Found = visible(Wanted);
  // The lower of two draws favours inner scopes over globals.
  return *Found[std::min({Dice.below(Found.size()), Dice.below(Found.size())})];
}

Variable &Scopes::use(Random &Dice, Filter Wanted) {
  Variable &Chosen = pick(Dice, Wanted);
  Chosen.Used = true;
  return Chosen;
}

} // namespace unrecurse::fuzz
