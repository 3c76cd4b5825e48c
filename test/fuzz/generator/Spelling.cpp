#include "Spelling.h"
#include "Text.h"
#include "llvm/ADT/STLExtras.h"

namespace unrecurse::fuzz {

Branch ifNull(Random &Dice, const std::string &Pointer, Exit Taken) {
  if (Dice.chance(60))
    return {"!" + Pointer, Pointer, std::move(Taken)};
  return {Pointer + " == NIL", Pointer + " != NIL", std::move(Taken)};
}

std::string controlled(const std::string &Head, const std::string &Statements) {
  if (llvm::count(Statements, '\n') == 1)
    return Head + "\n" + indent(Statements);
  return Head + " " + braced(Statements) + "\n";
}

static std::string returning(const Exit &Way) {
  return Way.Statements +
         (Way.Value.empty() ? "" : "return " + Way.Value + ";\n");
}

static std::string assigning(const Exit &Way) {
  return Way.Statements +
         fill(Way.NeedsMove ? "result = std::move($0);\n" : "result = $0;\n",
              {Way.Value});
}

static std::string earlyReturns(llvm::ArrayRef<Branch> Branches,
                                const Exit &Last) {
  std::string Text;
  for (const Branch &Each : Branches)
    Text += controlled("if (" + Each.Condition + ")",
                       returning(Each.Taken) +
                           (Each.Taken.Value.empty() ? "return;\n" : ""));
  return Text + returning(Last);
}

static std::string elseChain(llvm::ArrayRef<Branch> Branches, const Exit &Last,
                             std::string (*Leave)(const Exit &)) {
  std::string Text;
  for (const Branch &Each : Branches)
    Text +=
        fill("if ($0) $1 else ", {Each.Condition, braced(Leave(Each.Taken))});
  return Branches.empty() ? Leave(Last) : Text + braced(Leave(Last)) + "\n";
}

/// The first branch comes last.
static std::string inverted(llvm::ArrayRef<Branch> Branches, const Exit &Last) {
  const Branch &First = Branches.front();
  std::string Rest = earlyReturns(Branches.drop_front(), Last);
  if (Last.Value.empty() && !First.Taken.Statements.empty())
    Rest += "return;\n";
  return fill("if ($0) $1\n$2",
              {First.Opposite, braced(Rest), returning(First.Taken)});
}

/// The result starts as that of the first branch, whose value is a constant.
static std::string overwritten(const std::string &Type,
                               llvm::ArrayRef<Branch> Branches,
                               const Exit &Last) {
  return fill("$0 result = $1;\nif ($2) $3\nreturn result;\n",
              {Type, Branches.front().Taken.Value, Branches.front().Opposite,
               braced(elseChain(Branches.drop_front(), Last, assigning))});
}

static std::string conditional(Random &Dice, llvm::ArrayRef<Branch> Branches,
                               const Exit &Last) {
  std::string Value = Last.Value;
  for (const Branch &Each : llvm::reverse(Branches))
    Value =
        Dice.chance(50)
            ? fill("$0 ? $1 : $2", {Each.Condition, Each.Taken.Value, Value})
            : fill("$0 ? ($2) : $1", {Each.Opposite, Each.Taken.Value, Value});
  return "return " + Value + ";\n";
}

static bool isExpression(const Exit &Way) {
  return Way.Statements.empty() && !Way.NeedsMove;
}

std::string spellExits(Random &Dice, const std::string &Type,
                       llvm::ArrayRef<Branch> Branches, const Exit &Last) {
  bool HasValue = !Last.Value.empty();
  bool HasBranch = !Branches.empty();
  bool AreExpressions = HasValue && isExpression(Last) &&
                        llvm::all_of(Branches, [](const Branch &Each) {
                          return isExpression(Each.Taken);
                        });
  bool StartsConstant = HasBranch && isExpression(Branches.front().Taken) &&
                        llvm::is_contained({"NIL", "0", "1", "true", "false"},
                                           Branches.front().Taken.Value);
  auto Named = [&] {
    return fill("$0 result;\n$1return result;\n",
                {Type, elseChain(Branches, Last, assigning)});
  };
  return Dice.choose({
      {6, [&] { return earlyReturns(Branches, Last); }},
      {2, [&] { return elseChain(Branches, Last, returning); }},
      {when(HasBranch, 2), [&] { return inverted(Branches, Last); }},
      {when(HasValue, 2), Named},
      {when(StartsConstant, 2),
       [&] { return overwritten(Type, Branches, Last); }},
      {when(AreExpressions, 6),
       [&] { return conditional(Dice, Branches, Last); }},
  });
}

} // namespace unrecurse::fuzz
