// The form accumulator.
//
//   int length(const Cell *c) {              int length(const Cell *c) {
//     return c ? 1 + length(c->tail) : 0;      int total = 0;
//   }                                          while (c) {
//                                                total += 1;
//                                                c = c->tail;
//                                              }
//                                              return total;
//                                            }
//
// The result is always `total + factor * rest`, or `state op rest` for another
// associative operator. Right under the conditions of tails/Accumulators.h.
#include "matchers/Types.h"
#include "rewriters/forms/Deferred.h"

namespace clang::unrecurse {

using Kind = Pending::Kind;

static bool isLiteral(const Value &Given, unsigned Number) {
  const auto *Literal =
      Given.E ? dyn_cast<IntegerLiteral>(bare(Given.E)) : nullptr;
  return Literal && Literal->getValue() == Number &&
         Literal->getLocation().isFileID();
}

namespace {

class Affine final : public Deferred {
public:
  explicit Affine(Draft &D)
      : D(D), Type(D.F.decl()->getReturnType().getUnqualifiedType()) {
    if (D.P.Ends.Wraps)
      Type =
          D.J.Ctx.isPromotableIntegerType(Type)
              ? D.J.Ctx.UnsignedIntTy
              : D.J.Ctx.getCorrespondingUnsignedType(Type.getCanonicalType());
    auto Any = [&](std::initializer_list<Kind> Kinds) {
      return llvm::any_of(D.P.Ends.Work, [&](const auto &Each) {
        return llvm::is_contained(Kinds, Each.second.Is);
      });
    };
    if (Any({Kind::Add, Kind::Subtract, Kind::SubtractFrom}))
      Total = D.Name.fresh(D.Name.isFree("total") ? "total" : "sum");
    if (Any({Kind::Multiply, Kind::Negate, Kind::SubtractFrom}))
      Factor = D.Name.fresh(
          Total.empty() && D.Name.isFree("product") ? "product" : "factor");
  }

  SmallVector<State, 2> state() override {
    SmallVector<State, 2> All;
    if (!Total.empty())
      All.push_back({typeName() + " " + Total, Total, "0"});
    if (!Factor.empty())
      All.push_back({typeName() + " " + Factor, Factor, "1"});
    return All;
  }

  std::string surround(const std::string &Loop) override {
    return (D.P.Ends.Wraps
                ? D.comment("Unsigned, since the new order could overflow.")
                : "") +
           Deferred::surround(Loop);
  }

  std::string nextValue(const Pending &Work) override {
    if (Work.Is == Kind::Add && Factor.empty())
      return Total + " + " + operand(Value::of(Work.Operand), Binding::Binary);
    if (Work.Is == Kind::Multiply && Total.empty())
      return Factor + " * " + operand(Value::of(Work.Operand), Binding::Binary);
    return "";
  }

  std::string step(const Pending &Work) override {
    std::string Negation = Factor + " = 0 - " + Factor + ";\n";
    if (Work.Is == Kind::Negate)
      return Negation;
    if (Work.Is == Kind::Multiply)
      return Factor +
             " *= " + operand(Value::of(Work.Operand), Binding::Argument) +
             ";\n";
    return Total + (Work.Is == Kind::Subtract ? " -= " : " += ") +
           scaled(Value::of(Work.Operand), Binding::Argument) + ";\n" +
           (Work.Is == Kind::SubtractFrom ? Negation : "");
  }

  std::string finish(const Value &Base,
                     llvm::function_ref<std::string()>) override {
    std::string Sum = Total;
    if (!isLiteral(Base, 0) || Total.empty())
      Sum += (Total.empty() ? "" : " + ") + scaled(Base, Binding::Binary);
    return "return " +
           (D.P.Ends.Wraps ? D.cast(D.Declare.resultType(), Sum) : Sum) + ";\n";
  }

private:
  std::string typeName() const {
    std::string Name = D.Types.spell(Type).value_or("");
    return Name == "unsigned int" ? "unsigned" : Name;
  }

  std::string operand(const Value &Given, Binding Needed) {
    bool Fits =
        !Given.E || isa<IntegerLiteral>(bare(Given.E)) ||
        D.F.holdsFor(Given.E,
                     [&](QualType T) { return isSameUnqualified(T, Type); }) ||
        (!D.P.Ends.Wraps && Factor.empty() && Needed == Binding::Argument);
    return Fits ? D.Spell.value(Given, Needed)
                : D.cast(typeName(), D.Spell.value(Given));
  }

  std::string scaled(const Value &Given, Binding Needed) {
    if (Factor.empty())
      return operand(Given, Needed);
    return isLiteral(Given, 1)
               ? Factor
               : Factor + " * " + operand(Given, Binding::Binary);
  }

  Draft &D;
  QualType Type;
  /// Empty where no step needs it.
  std::string Total, Factor;
};

class Associative final : public Deferred {
public:
  Associative(Draft &D, Kind Is) : D(D), Is(Is), Type(D.Declare.resultType()) {
    Name = D.Name.fresh(Is == Kind::Min   ? "minimum"
                        : Is == Kind::Max ? "maximum"
                        : Is == Kind::All ? "all"
                        : Is == Kind::Any ? "any"
                                          : "bits");
  }

  SmallVector<State, 2> state() override {
    return {{Type + " " + Name, Name, identity()}};
  }

  std::string nextValue(const Pending &Work) override {
    return merged(Value::of(Work.Operand));
  }

  std::string step(const Pending &Work) override {
    if (Is <= Kind::BitXor)
      return Name + " " + symbol() + "= " +
             D.Spell.value(Value::of(Work.Operand)) + ";\n";
    return Name + " = " + merged(Value::of(Work.Operand)) + ";\n";
  }

  std::string finish(const Value &Base,
                     llvm::function_ref<std::string()>) override {
    bool Neutral =
        (Is == Kind::BitOr || Is == Kind::BitXor) && isLiteral(Base, 0);
    return "return " + (Neutral ? Name : merged(Base)) + ";\n";
  }

private:
  bool isOrder() const { return Is == Kind::Min || Is == Kind::Max; }

  std::string identity() {
    if (isOrder()) {
      D.include("limits");
      return "std::numeric_limits<" + Type +
             (Is == Kind::Min ? ">::max()" : ">::min()");
    }
    if (Is == Kind::All || Is == Kind::Any)
      return D.Spell.value(Value::truth(Is == Kind::All));
    return Is == Kind::BitAnd ? D.cast(Type, "-1") : "0";
  }

  std::string symbol() const {
    static constexpr StringRef Symbols[] = {"&",   "|",  "^", "min",
                                            "max", "&&", "||"};
    return Symbols[static_cast<int>(Is) - static_cast<int>(Kind::BitAnd)].str();
  }

  /// The other operand comes first, since it may have effects.
  std::string merged(const Value &Other) {
    if (!isOrder())
      return D.Spell.value(Other, Binding::Binary) + " " + symbol() + " " +
             Name;
    bool Same = !Other.E || D.F.holdsFor(Other.E, [&](QualType T) {
      return isSameUnqualified(T, D.F.decl()->getReturnType());
    });
    return "std::" + symbol() + (Same ? "" : "<" + Type + ">") + "(" + Name +
           ", " + D.Spell.value(Other) + ")";
  }

  Draft &D;
  Kind Is;
  std::string Type, Name;
};

class Concatenation final : public Deferred {
public:
  explicit Concatenation(Draft &D) : D(D), Name(D.Name.shared("result")) {}

  SmallVector<State, 2> state() override {
    return {{D.Declare.object(D.Declare.result(), "&" + Name), Name, Name}};
  }

  std::string builtResult() const override { return Name; }

  std::string surround(const std::string &Loop) override {
    return D.Declare.object(D.Declare.result(), Name) + ";\n" + Loop;
  }

  std::string step(const Pending &Work) override {
    return append(Value::of(Work.Operand));
  }

  std::string finish(const Value &Base,
                     llvm::function_ref<std::string()>) override {
    if (!Base.E)
      return append(Base) + returnBuilt();
    const auto *Literal = dyn_cast<StringLiteral>(bare(Base.E));
    bool Empty =
        Literal ? Literal->getLength() == 0 : isNullValue(Base.E, D.J.Ctx);
    std::optional<std::string> List =
        Empty ? std::nullopt : D.Spell.argumentList(Base);
    std::string Last =
        List    ? Name + " += " + D.Declare.resultType() + *List + ";\n"
        : Empty ? ""
                : append(Base);
    return Last + returnBuilt();
  }

private:
  std::string append(const Value &Piece) {
    return Name + " += " + D.Spell.value(Piece) + ";\n";
  }

  Draft &D;
  std::string Name;
};

} // namespace

std::unique_ptr<Deferred> makeAccumulator(Draft &D) {
  const Pending &First = *D.P.Ends.firstWork();
  if (First.isAffine())
    return std::make_unique<Affine>(D);
  if (First.Is == Kind::Prepend)
    return std::make_unique<Concatenation>(D);
  return std::make_unique<Associative>(D, First.Is);
}

} // namespace clang::unrecurse
