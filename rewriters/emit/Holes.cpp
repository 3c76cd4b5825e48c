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
#include "matchers/ast/Types.h"
#include "rewriters/emit/DeferredWork.h"

namespace clang::unrecurse {

bool movesNode(const PostCallOp &Work) {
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
static std::string emptyRest(FunctionEmitter &FE, const PostCallOp &Work) {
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
    return FE.null();
  return FE.F.instances().back()->getReturnType()->isPointerType()
             ? FE.cast(FE.Declare.resultType(), FE.null())
             : FE.Declare.resultType() + "()";
}

std::string nodeWithoutRest(FunctionEmitter &FE, const PostCallOp &Work) {
  return FE.Print.expression(
      Work.Whole, Binding::Argument,
      [&](const Stmt *S) -> std::optional<Replacement> {
        if (S != bare(Work.Rest))
          return std::nullopt;
        std::optional<Span> At = FE.Text.exactly(S->getSourceRange());
        if (!At)
          FE.RC.expand(S->getBeginLoc());
        return At ? std::optional(
                        Replacement{*At, emptyRest(FE, Work), S->getBeginLoc()})
                  : std::nullopt;
      });
}

namespace {

class Hole final : public DeferredWork {
public:
  Hole(FunctionEmitter &FE, std::string Name)
      : FE(FE), Result(FE.Name.shared("result")), Name(std::move(Name)),
        Seen(FE.F.instances().back()->getReturnType()) {}

  SmallVector<State, 2> state() override {
    return {{FE.Declare.object(FE.Declare.result(), "*" + Name), Name,
             "&" + Result}};
  }

  std::string builtResult() const override { return Result; }

  std::string surround(const std::string &Loop) override {
    const Variable &Like = FE.Declare.result();
    std::string Start = FE.Declare.object(Like, Result) +
                        (Seen->isPointerType() ? " = " + FE.null() : "") +
                        ";\n" + (InHelper ? "" : DeferredWork::surround(""));
    if (!FE.P.Tails.FreesOnThrow)
      return Start + Loop;
    return Start + FE.Style.chain(
                       FE.Style.block("try", Loop),
                       FE.Style.block("catch (...)", release() + "throw;\n"));
  }

  std::string step(const PostCallOp &Work) override {
    std::string Link = Work.Link->getName().str();
    if (Work.Is == PostCallOp::Kind::Fill) {
      std::string Advance = Name + " = " + holeIn(Work) + ";\n";
      return "*" + Name + " = " + nodeWithoutRest(FE, Work) + ";\n" +
             (Work.IsChain ? FE.Style.clause("while (*" + Name + ")", Advance)
                           : Advance);
    }
    std::string Node =
        FE.Print.value(Value::of(Work.Operand), Binding::Postfix);
    if (movesNode(Work))
      return "*" + Name + " = " + FE.moved(Node) + ";\n" + Name + " = &(*" +
             Name + ")->" + Link + ";\n";
    return "*" + Name + " = " + Node + ";\n" + Name + " = &" + Node + "->" +
           Link + ";\n";
  }

  std::string finish(const Value &,
                     llvm::function_ref<std::string()> Text) override {
    return "*" + Name + " = " + Text() + ";\n" + returnBuilt();
  }

private:
  std::string holeIn(const PostCallOp &Work) {
    QualType Pointee = linkedType(Seen);
    std::string Node = "(*" + Name + ")->";
    if (!FE.F.decl()->isDependentContext() &&
        !isSameUnqualified(Work.Node, Pointee)) {
      QualType Made =
          Pointee.isConstQualified() ? Work.Node.withConst() : Work.Node;
      Node = FE.cast(FE.Types.spell(Made, "&").value_or(""), "**" + Name) + ".";
    }
    std::string Address = "&" + Node + Work.Link->getName().str();
    if (!Pointee.isConstQualified())
      return Address;
    std::string Type = FE.Declare.object(FE.Declare.result(), "*");
    return FE.isC() ? FE.cast(Type, Address)
                    : "const_cast<" + Type + ">(" + Address + ")";
  }

  /// Frees the nodes made so far, one by one.
  std::string release() {
    const PostCallOp &Work = *FE.P.Tails.firstWork();
    std::string Next = Result + "->" + Work.Link->getName().str();
    if (!Seen->isPointerType())
      return FE.Style.clause(
          "while (" + Result + ")",
          Result + " = " + (movesNode(Work) ? FE.moved(Next) : Next) + ";\n");
    std::string Rest = FE.Name.fresh("rest");
    return FE.Style.block("while (" + Result + ")",
                          FE.Declare.object(FE.Declare.result(), Rest) + " = " +
                              Next + ";\ndelete " + Result + ";\n" + Result +
                              " = " + Rest + ";\n");
  }

  FunctionEmitter &FE;
  std::string Result, Name;
  /// The result type in one instantiation.
  QualType Seen;
};

} // namespace

std::unique_ptr<DeferredWork> makeHole(FunctionEmitter &FE,
                                       const std::string &Name) {
  return std::make_unique<Hole>(FE, Name);
}

} // namespace clang::unrecurse
