// The form tail-fill.
//
//   if (!c)                              Cell *result = nullptr;
//     return nullptr;                    Cell **hole = &result;
//   return new Cell{c->head,             while (c) {
//                   copy(c->tail)};        *hole = new Cell{c->head, nullptr};
//                                          hole = &(*hole)->tail;
//                                          c = c->tail;
//                                        }
//                                        *hole = nullptr;
//                                        return result;
//
// Right under the conditions of Holes.h, FunctionHoles.h and Links.h in
// matchers/tails/.
#include "matchers/Types.h"
#include "rewriters/forms/Deferred.h"

namespace clang::unrecurse {

bool movesNode(const Pending &Work) {
  return stdClassName(Work.Link->getType()) == "unique_ptr";
}

static bool hasConstructorTemplate(const CXXRecordDecl *Class) {
  return llvm::any_of(Class->decls(), [](const Decl *Member) {
    return isa<FunctionTemplateDecl>(Member) &&
           isa<CXXConstructorDecl>(Member->getAsFunction());
  });
}

static bool isOverloaded(const CallExpr *Helper) {
  const Expr *Name = bare(Helper->getCallee());
  if (const auto *Member = dyn_cast<MemberExpr>(Name))
    return Member->hadMultipleCandidates();
  const auto *Ref = dyn_cast<DeclRefExpr>(Name);
  return Ref && Ref->hadMultipleCandidates();
}

/// A bare `nullptr` could not take part in deduction or overloading.
static std::string emptyRest(Draft &D, const Pending &Work) {
  const auto *Helper = dyn_cast<CallExpr>(Work.Whole);
  const FunctionDecl *Callee = Helper ? Helper->getDirectCallee() : nullptr;
  const CXXRecordDecl *Class = Work.Node->getAsCXXRecordDecl();
  bool Deduces =
      Helper && stdCallee(Helper).empty() &&
      (!Callee || Callee->getPrimaryTemplate() || isOverloaded(Helper));
  bool Overloaded =
      Class &&
      llvm::count_if(Class->ctors(), [](const CXXConstructorDecl *Each) {
        return Each->isUserProvided() && Each->getNumParams() > 0 &&
               !Each->isCopyOrMoveConstructor();
      }) > 1;
  if (!Deduces && !Overloaded && !(Class && hasConstructorTemplate(Class)))
    return D.null();
  return D.F.instances().back()->getReturnType()->isPointerType()
             ? D.cast(D.Declare.resultType(), D.null())
             : D.Declare.resultType() + "()";
}

std::string nodeWithoutRest(Draft &D, const Pending &Work) {
  return D.Spell.expression(
      Work.Whole, Binding::Argument,
      [&](const Stmt *S) -> std::optional<Replacement> {
        if (S != bare(Work.Rest))
          return std::nullopt;
        std::optional<Span> At = D.Text.exactly(S->getSourceRange());
        if (!At)
          D.J.expand(S->getBeginLoc());
        return At ? std::optional(
                        Replacement{*At, emptyRest(D, Work), S->getBeginLoc()})
                  : std::nullopt;
      });
}

namespace {

class Hole final : public Deferred {
public:
  Hole(Draft &D, std::string Name)
      : D(D), Result(D.Name.shared("result")), Name(std::move(Name)),
        Seen(D.F.instances().back()->getReturnType()) {}

  SmallVector<State, 2> state() override {
    return {
        {D.Declare.object(D.Declare.result(), "*" + Name), Name, "&" + Result}};
  }

  std::string builtResult() const override { return Result; }

  std::string surround(const std::string &Loop) override {
    const Variable &Like = D.Declare.result();
    std::string Start = D.Declare.object(Like, Result) +
                        (Seen->isPointerType() ? " = " + D.null() : "") +
                        ";\n" + (InHelper ? "" : Deferred::surround(""));
    if (!D.P.Ends.ReleasesOnThrow)
      return Start + Loop;
    return Start +
           D.Style.chain(D.Style.block("try", Loop),
                         D.Style.block("catch (...)", release() + "throw;\n"));
  }

  std::string step(const Pending &Work) override {
    std::string Link = Work.Link->getName().str();
    if (Work.Is == Pending::Kind::Fill) {
      std::string Advance = Name + " = " + holeIn(Work) + ";\n";
      return "*" + Name + " = " + nodeWithoutRest(D, Work) + ";\n" +
             (Work.IsChain ? D.Style.clause("while (*" + Name + ")", Advance)
                           : Advance);
    }
    std::string Node = D.Spell.value(Value::of(Work.Operand), Binding::Postfix);
    if (movesNode(Work))
      return "*" + Name + " = " + D.moved(Node) + ";\n" + Name + " = &(*" +
             Name + ")->" + Link + ";\n";
    return "*" + Name + " = " + Node + ";\n" + Name + " = &" + Node + "->" +
           Link + ";\n";
  }

  std::string finish(const Value &,
                     llvm::function_ref<std::string()> Text) override {
    return "*" + Name + " = " + Text() + ";\n" + returnBuilt();
  }

private:
  std::string holeIn(const Pending &Work) {
    QualType Pointee = linkedType(Seen);
    std::string Node = "(*" + Name + ")->";
    if (!D.F.decl()->isDependentContext() &&
        !isSameUnqualified(Work.Node, Pointee)) {
      QualType Made =
          Pointee.isConstQualified() ? Work.Node.withConst() : Work.Node;
      Node = D.cast(D.Types.spell(Made, "&").value_or(""), "**" + Name) + ".";
    }
    std::string Address = "&" + Node + Work.Link->getName().str();
    if (!Pointee.isConstQualified())
      return Address;
    std::string Type = D.Declare.object(D.Declare.result(), "*");
    return D.isC() ? D.cast(Type, Address)
                   : "const_cast<" + Type + ">(" + Address + ")";
  }

  /// Frees the nodes made so far, one by one.
  std::string release() {
    const Pending &Work = *D.P.Ends.firstWork();
    std::string Next = Result + "->" + Work.Link->getName().str();
    if (!Seen->isPointerType())
      return D.Style.clause(
          "while (" + Result + ")",
          Result + " = " + (movesNode(Work) ? D.moved(Next) : Next) + ";\n");
    std::string Rest = D.Name.fresh("rest");
    return D.Style.block("while (" + Result + ")",
                         D.Declare.object(D.Declare.result(), Rest) + " = " +
                             Next + ";\ndelete " + Result + ";\n" + Result +
                             " = " + Rest + ";\n");
  }

  Draft &D;
  std::string Result, Name;
  /// The result type in one instantiation.
  QualType Seen;
};

} // namespace

std::unique_ptr<Deferred> makeHole(Draft &D, const std::string &Name) {
  return std::make_unique<Hole>(D, Name);
}

} // namespace clang::unrecurse
