// The deferred work of the form accumulator.
//
//   int length(const Cell *c) {              int length(const Cell *c) {
//     return c ? 1 + length(c->tail) : 0;      int total = 0;
//   }                                          while (c) {
//                                                ++total;
//                                                c = c->tail;
//                                              }
//                                              return total;
//                                            }
//
// The result is always `total + factor * rest`, or `state op rest` for another
// associative operator. Right under the conditions of
// matchers/tails/Accumulators.cpp.
#include "matchers/ast/Types.h"
#include "rewriters/emit/LoopWriter.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;

static bool isLiteral(const Value &Given, unsigned Number) {
  const auto *Literal =
      Given.E ? dyn_cast<IntegerLiteral>(bare(Given.E)) : nullptr;
  return Literal && Literal->getValue() == Number &&
         Literal->getLocation().isFileID();
}

/// The name of the user's variable for the total, or else a new one.
static std::string nameOfTotal(FunctionEmitter &FE, StringRef Hint) {
  const VarDecl *Named = FE.P.Flow ? FE.P.Flow->Named : nullptr;
  return Named ? FE.Name.of(Named) : FE.Name.fresh(Hint);
}

namespace {

class Affine final : public DeferredWork {
public:
  explicit Affine(FunctionEmitter &FE)
      : DeferredWork(FE),
        Type(FE.F.decl()->getReturnType().getUnqualifiedType()) {
    ASTContext &Ctx = FE.RC.Ctx;
    if (FE.P.Tails.Wraps)
      Type = Ctx.isPromotableIntegerType(Type)
                 ? Ctx.UnsignedIntTy
                 : Ctx.getCorrespondingUnsignedType(Type.getCanonicalType());
    auto Any = [&](std::initializer_list<Kind> Kinds) {
      return llvm::any_of(FE.P.Tails.Work, [&](const auto &Each) {
        return llvm::is_contained(Kinds, Each.second.Is);
      });
    };
    if (Any({Kind::Add, Kind::Subtract, Kind::SubtractFrom}))
      Total = nameOfTotal(FE, FE.Name.isFree("total") ? "total" : "sum");
    if (Any({Kind::Multiply, Kind::Negate, Kind::SubtractFrom}))
      Factor = nameOfTotal(FE, Total.empty() && FE.Name.isFree("product")
                                   ? "product"
                                   : "factor");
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
    StringRef Why = "Unsigned, since the new order could overflow.";
    return (FE.P.Tails.Wraps ? FE.Lang.comment(Why) : "") +
           DeferredWork::surround(Loop);
  }

  std::string nextValue(const PostCallOp &Work) override {
    if (Work.Is == Kind::Add && Factor.empty())
      return Total + " + " + operand(Value::of(Work.Operand), Binding::Binary);
    if (Work.Is == Kind::Multiply && Total.empty())
      return Factor + " * " + operand(Value::of(Work.Operand), Binding::Binary);
    return "";
  }

  std::string step(const PostCallOp &Work) override {
    Value Operand = Value::of(Work.Operand);
    std::string Negation = Factor + " = 0 - " + Factor + ";\n";
    if (Work.Is == Kind::Negate)
      return Negation;
    if (Work.Is == Kind::Multiply)
      return Factor + " *= " + operand(Operand, Binding::Argument) + ";\n";
    if (Factor.empty() && (!Work.Operand || isLiteral(Operand, 1)) &&
        Type->isIntegerType())
      return (Work.Is == Kind::Add ? "++" : "--") + Total + ";\n";
    if (!Work.Operand)
      return Total + (Work.Is == Kind::Add ? " += 1;\n" : " -= 1;\n");
    return Total + (Work.Is == Kind::Subtract ? " -= " : " += ") +
           scaled(Operand, Binding::Argument) + ";\n" +
           (Work.Is == Kind::SubtractFrom ? Negation : "");
  }

  std::string finish(const Value &Base, LazyText) override {
    std::string Sum = Base || Factor.empty() ? Total : Factor;
    if (Base && (!isLiteral(Base, 0) || Total.empty()))
      Sum += (Total.empty() ? "" : " + ") + scaled(Base, Binding::Binary);
    if (FE.P.Tails.Wraps)
      Sum = FE.Lang.cast(FE.Declare.resultType(), Sum);
    return "return " + Sum + ";\n";
  }

private:
  std::string typeName() const {
    std::string Name = FE.Types.spell(Type).value_or("");
    return Name == "unsigned int" ? "unsigned" : Name;
  }

  std::string operand(const Value &Given, Binding Needed) {
    auto IsSame = [&](QualType T) { return isSameUnqualified(T, Type); };
    bool Fits =
        !Given.E || isa<IntegerLiteral>(bare(Given.E)) ||
        FE.F.holdsFor(Given.E, IsSame) ||
        (!FE.P.Tails.Wraps && Factor.empty() && Needed == Binding::Argument);
    return Fits ? FE.Print.value(Given, Needed)
                : FE.Lang.cast(typeName(), FE.Print.value(Given));
  }

  std::string scaled(const Value &Given, Binding Needed) {
    if (Factor.empty())
      return operand(Given, Needed);
    return isLiteral(Given, 1)
               ? Factor
               : Factor + " * " + operand(Given, Binding::Binary);
  }

  QualType Type;
  /// Empty where no step needs it.
  std::string Total, Factor;
};

class Associative final : public DeferredWork {
public:
  Associative(FunctionEmitter &FE, Kind Is)
      : DeferredWork(FE), Is(Is), Type(FE.Declare.resultType()) {
    assert(Is >= Kind::BitAnd && Is <= Kind::Any && "one of the Operators");
    Name = nameOfTotal(FE, describe().Hint);
  }

  SmallVector<State, 2> state() override {
    return {{Type + " " + Name, Name, identity()}};
  }

  std::string nextValue(const PostCallOp &Work) override {
    return merged(Value::of(Work.Operand));
  }

  std::string step(const PostCallOp &Work) override {
    if (Is <= Kind::BitXor)
      return Name + " " + symbol() + "= " + FE.Print.expression(Work.Operand) +
             ";\n";
    return Name + " = " + merged(Value::of(Work.Operand)) + ";\n";
  }

  std::string finish(const Value &Base, LazyText) override {
    bool Neutral = !Base || ((Is == Kind::BitOr || Is == Kind::BitXor) &&
                             isLiteral(Base, 0));
    return "return " + (Neutral ? Name : merged(Base)) + ";\n";
  }

private:
  bool isOrder() const { return Is == Kind::Min || Is == Kind::Max; }

  std::string identity() {
    if (isOrder()) {
      FE.include("limits");
      return "std::numeric_limits<" + Type +
             (Is == Kind::Min ? ">::max()" : ">::min()");
    }
    if (Is == Kind::All || Is == Kind::Any)
      return FE.Lang.boolean(Is == Kind::All);
    return Is == Kind::BitAnd ? FE.Lang.cast(Type, "-1") : "0";
  }

  struct Operator {
    StringRef Symbol, Hint;
  };
  Operator describe() const {
    static constexpr Operator Operators[] = {
        {"&", "bits"},      {"|", "bits"}, {"^", "bits"}, {"min", "minimum"},
        {"max", "maximum"}, {"&&", "all"}, {"||", "any"}};
    return Operators[static_cast<int>(Is) - static_cast<int>(Kind::BitAnd)];
  }
  std::string symbol() const { return describe().Symbol.str(); }

  /// The other operand comes first, since it may have effects.
  std::string merged(const Value &Other) {
    if (!isOrder())
      return FE.Print.value(Other, Binding::Binary) + " " + symbol() + " " +
             Name;
    if (FE.P.Flow)
      FE.include("algorithm");
    bool Same = !Other.E || FE.F.holdsFor(Other.E, [&](QualType T) {
      return isSameUnqualified(T, FE.F.decl()->getReturnType());
    });
    return "std::" + symbol() + (Same ? "" : "<" + Type + ">") + "(" + Name +
           ", " + FE.Print.value(Other) + ")";
  }

  Kind Is;
  std::string Type, Name;
};

/// The greatest depth at which a base case is met, plus the constant there.
class Deepest final : public DeferredWork {
public:
  explicit Deepest(FunctionEmitter &FE)
      : DeferredWork(FE), Name(nameOfTotal(FE, "maximum")) {}

  SmallVector<State, 2> state() override {
    return {{FE.Declare.likeResult(Name), Name,
             std::to_string(FE.P.Flow->LeastTerm)}};
  }

  std::string step(const PostCallOp &Work) override {
    int Term = FE.P.Flow->Offsets.lookup(bare(Work.Operand));
    std::string Sum = FE.Print.object(*FE.P.Added[0]);
    if (Term != 0)
      Sum += (Term < 0 ? " - " : " + ") + std::to_string(std::abs(Term));
    return FE.Style.clause("if (" + Sum + " > " + Name + ")",
                           Name + " = " + Sum + ";\n");
  }

  std::string finish(const Value &, LazyText) override {
    return "return " + Name + ";\n";
  }

private:
  std::string Name;
};

class Concatenation final : public DeferredWork {
public:
  explicit Concatenation(FunctionEmitter &FE)
      : DeferredWork(FE), Name(FE.Name.shared("result")) {}

  SmallVector<State, 2> state() override {
    return {{FE.Declare.likeResult("&" + Name), Name, Name}};
  }

  std::string builtResult() const override { return Name; }

  std::string surround(const std::string &Loop) override {
    return FE.Declare.likeResult(Name) + ";\n" + Loop;
  }

  std::string step(const PostCallOp &Work) override {
    return append(Value::of(Work.Operand));
  }

  std::string finish(const Value &Base, LazyText) override {
    if (!Base.E)
      return append(Base) + returnBuilt();
    const auto *Literal = dyn_cast<StringLiteral>(bare(Base.E));
    if (Literal ? Literal->getLength() == 0 : isNullValue(Base.E, FE.RC.Ctx))
      return returnBuilt();
    if (std::optional<std::string> List = FE.Print.argumentList(Base))
      return Name + " += " + FE.Declare.resultType() + *List + ";\n" +
             returnBuilt();
    return append(Base) + returnBuilt();
  }

private:
  std::string append(const Value &Piece) {
    return Name + " += " + FE.Print.value(Piece) + ";\n";
  }

  std::string Name;
};

} // namespace

std::unique_ptr<DeferredWork> makeAccumulator(FunctionEmitter &FE) {
  const PostCallOp &First = *FE.P.Tails.firstWork();
  if (!FE.P.Added.empty())
    return std::make_unique<Deepest>(FE);
  if (First.isAffine())
    return std::make_unique<Affine>(FE);
  if (First.Is == Kind::Prepend)
    return std::make_unique<Concatenation>(FE);
  return std::make_unique<Associative>(FE, First.Is);
}

} // namespace clang::unrecurse
