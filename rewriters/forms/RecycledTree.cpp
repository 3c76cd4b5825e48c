// recycle, for a builder of trees: the nodes that wait for their children are
// the work list.
//
//   if (!t)
//     return nullptr;
//   return new Tree{t->key, copy(t->left), copy(t->right)};
//
// becomes
//
//   Tree *waiting = nullptr;
//   auto start = [&](const Tree *nextT) -> Tree * {
//     if (!nextT)
//       return nullptr;
//     return waiting = new Tree{nextT->key, waiting, const_cast<Tree
//     *>(nextT)};
//   };
//   Tree *result = start(t);
//   while (waiting) {
//     Tree *node = waiting;
//     waiting = node->left;
//     t = node->right;
//     node->right = start(t->right);
//     node->left = start(t->left);
//   }
//   return result;
//
// Right under the conditions of structures/TreeBuilder.h.
#include "matchers/ast/Types.h"
#include "matchers/function/OwnName.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/edit/Attributes.h"
#include "rewriters/emit/OutlinedHelpers.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class TreeWriter {
public:
  TreeWriter(FunctionEmitter &FE, const Recursion &Cycle,
             const TreeBuilder &Tree)
      : FE(FE), F(FE.F), Tree(Tree), Helper(FE.RC, Cycle, "start"),
        Passes(planParameters(F, false)), Waiting(FE.Name.fresh("waiting")),
        Start(FE.isC() ? Helper.nameOf(F) : FE.Name.fresh("start")),
        Result(FE.Name.shared("result")),
        Node(variableOf(Tree.Node) ? variableOf(Tree.Node)->getName().str()
                                   : FE.Name.fresh("node")),
        List(FE.isC() ? "*" + Waiting : Waiting) {}

  void run() {
    if (!FE.isC())
      separateParameters();
    std::string Body = startingBody();
    std::string Lines =
        explanation() + pointer(Waiting) + " = " + FE.null() + ";\n";
    std::string Below;
    if (FE.isC()) {
      OutlinedHelpers::Shape Added{FE.Declare.resultType(),
                                   [&](const FunctionDecl *) {
                                     return std::vector{pointer("*" + Waiting)};
                                   }};
      Helper.declare(FE, Added);
      Below = FE.Style.function(Helper.head(FE, F.decl(), Added), Body);
    } else {
      Lines += lambda(Body);
    }
    for (auto [Index, Each] : llvm::enumerate(F.decl()->parameters()))
      if (!isPassed(Index) && Each->isReferenced() && isOnlyPassedOn(Index))
        Lines += "(void)" + FE.Name.inHead(Each) + ";\n";
    Lines += pointer(Result) + " = " + firstCall() + ";\n";
    Lines += FE.Style.block("while (" + Waiting + ")", finishNode());
    FE.replaceBody(Lines + "return " + Result + ";\n", Below);
  }

private:
  std::string pointer(const std::string &Name) {
    return FE.Declare.object(FE.Declare.result(), Name);
  }
  std::string link(size_t Index) const {
    return Tree.Branches[Index].Link->getName().str();
  }
  /// In C, the helper cannot see the parameters that never change.
  bool isPassed(unsigned Index) const {
    return FE.isC() || Passes.Parameters[Index] != Passing::Unchanged;
  }

  /// The lambda's parameters must not shadow the function's. Where a macro
  /// needs the name, or the loop declares it anew, it is the function's
  /// parameter that gets another.
  void separateParameters() {
    for (const ParmVarDecl *Each : F.decl()->parameters()) {
      if (!isPassed(Each->getFunctionScopeIndex()) || nameOf(Each).empty())
        continue;
      if (FE.Name.isPlainlyNamed(Each) && !Each->getType().isConstQualified())
        RenamedInside[Each] =
            FE.Name.fresh("next" + upperCamel(Each->getName()));
      else
        FE.Name.renameInHead(Each);
    }
  }
  std::string inside(const ValueDecl *Var) const {
    return RenamedInside.lookup_or(Var, nameOf(Var).str());
  }

  void renameInside(std::vector<Replacement> &Changes) {
    walk(F.body(), [&](const Stmt *S) {
      const auto *Ref = dyn_cast<DeclRefExpr>(S);
      if (!Ref || !RenamedInside.contains(Ref->getDecl()))
        return true;
      Span At = extentOf(Ref);
      if (llvm::none_of(Changes, [&](const Replacement &Other) {
            return Other.At.contains(At);
          }))
        Changes.push_back({At, inside(Ref->getDecl()), Ref->getLocation()});
      return true;
    });
  }

  std::string explanation() const {
    std::string Text = "Until a node gets its children, `" + link(0) +
                       "` leads to the next such node";
    for (auto [Index, Var] : llvm::enumerate(Tree.Kept))
      Text += std::string(Index ? ","
                                : ",\n" + std::string(FE.isC() ? "  " : "//")) +
              " and `" + link(Index + 1) + "` holds `" + Var->getName().str() +
              "`";
    return FE.isC() ? "/* " + Text + ". */\n" : "// " + Text + ".\n";
  }

  std::string typeOf(QualType T, const std::string &Name = "") {
    std::optional<std::string> Text =
        FE.Types.spell(T.getUnqualifiedType(), Name);
    if (!Text)
      FE.RC.Outcome.refuse(F.decl()->getLocation(),
                           "a type has no name that a frame could use",
                           "write out the types of the variables");
    return Text.value_or("");
  }

  std::string reinterpreted(const std::string &Type,
                            const std::string &Operand) const {
    return FE.isC() ? "(" + Type + ")" + Operand
                    : "reinterpret_cast<" + Type + ">(" + Operand + ")";
  }

  std::string integerType() {
    FE.include(FE.isC() ? "stdint.h" : "cstdint");
    return FE.isC() ? "intptr_t" : "std::intptr_t";
  }

  /// Between the type of \p Var and intptr_t. GCC warns of a useless cast.
  std::string converted(const VarDecl *Var, const std::string &Type,
                        const std::string &Operand) const {
    bool Same = isSameUnqualified(Var->getType(), FE.RC.Ctx.getIntPtrType());
    return Same && !FE.isC() ? Operand : FE.cast(Type, Operand);
  }

  bool pointsAtNode(const VarDecl *Var) const {
    return llvm::all_of(
        F.instantiationsOf(Var), [](const Function::InstantiatedVar &Each) {
          QualType T = Each.first->getType();
          return T->isPointerType() &&
                 isSameUnqualified(T->getPointeeType(),
                                   linkedType(Each.second->getReturnType()));
        });
  }

  std::string intoLink(const VarDecl *Var) {
    QualType T = F.instantiationsOf(Var)[0].first->getType();
    std::string Name = inside(Var);
    std::string Link = FE.Declare.resultType();
    if (!T->isPointerType())
      return reinterpreted(Link, FE.isC()
                                     ? "(" + integerType() + ")" + Name
                                     : converted(Var, integerType(), Name));
    bool Const = T->getPointeeType().isConstQualified();
    if (!pointsAtNode(Var) && !FE.isC())
      Name = reinterpreted((Const ? "const " : "") + Link, Name);
    // A cast that drops const draws -Wcast-qual, unless it is of an integer.
    if (FE.isC() && Const)
      Name = "(" + integerType() + ")" + Name;
    if (FE.isC())
      return Const || !pointsAtNode(Var) ? reinterpreted(Link, Name) : Name;
    return Const ? "const_cast<" + Link + ">(" + Name + ")" : Name;
  }

  std::string outOfLink(const VarDecl *Var, std::string Link) {
    QualType T = Var->getType();
    if (!F.instantiationsOf(Var)[0].first->getType()->isPointerType())
      Link = converted(Var, typeOf(T), reinterpreted(integerType(), Link));
    else if (!pointsAtNode(Var))
      Link = reinterpreted(typeOf(T), Link);
    std::string Name = Var->getName().str();
    bool InSight = isa<ParmVarDecl>(Var) && FE.Name.inHead(Var) == Name;
    return (InSight && !T.isConstQualified() ? Name : typeOf(T, Name)) + " = " +
           Link + ";\n";
  }

  std::string parked(size_t Index) {
    if (Index == 0)
      return List;
    if (Index <= Tree.Kept.size())
      return intoLink(Tree.Kept[Index - 1]);
    return FE.isC() ? FE.null() : FE.cast(FE.Declare.resultType(), FE.null());
  }

  Span extentOf(const Stmt *S) {
    std::optional<Span> At = FE.Text.exactly(S->getSourceRange());
    if (!At)
      FE.RC.expand(S->getBeginLoc());
    return At.value_or(Span{});
  }

  /// The body as it is, but that the node is left waiting.
  std::string startingBody() {
    std::vector<Replacement> Changes;
    for (auto [Index, Each] : llvm::enumerate(Tree.Branches))
      Changes.push_back(
          {extentOf(Each.Stored), parked(Index), Each.Stored->getBeginLoc()});
    for (const DeclStmt *Each : Tree.Dropped) {
      Span At = extentOf(Each);
      const BodyText::Word *Next = FE.Text.wordAfter(At.End);
      bool Commented =
          !FE.P.Text.buffer().slice(At.End, Next->At.Begin).trim().empty();
      Changes.push_back({{At.Begin, Commented ? At.End : Next->At.Begin},
                         "",
                         Each->getBeginLoc()});
    }
    for (auto [Before, After] :
         llvm::zip(F.body()->body(), llvm::drop_begin(F.body()->body())))
      if (std::optional<Replacement> Break =
              FE.Text.breakBetween(Before, After))
        Changes.push_back(*Break);
    Span At = extentOf(Tree.Node);
    bool Whole = isa<ReturnStmt>(F.writtenParent(Tree.Node));
    SourceLocation Where = Tree.Node->getBeginLoc();
    Changes.push_back(
        {{At.Begin, At.Begin}, (Whole ? "" : "(") + List + " = ", Where});
    Changes.push_back({{At.End, At.End}, Whole ? "" : ")", Where});
    renameInside(Changes);
    std::string Text =
        FE.Text.copy(FE.Text.insideOf(F.body()), std::move(Changes)) + "\n";
    // A parameter may have served only the calls.
    for (const ParmVarDecl *Each : F.decl()->parameters())
      if (isPassed(Each->getFunctionScopeIndex()) && !nameOf(Each).empty() &&
          !isStillUsed(Each))
        Text.insert(0, "(void)" + inside(Each) + ";\n");
    return Text;
  }

  /// For a parameter that every call passes on unchanged.
  bool isOnlyPassedOn(unsigned Index) const {
    return countMentions(F.body(), F.decl()->getParamDecl(Index)) ==
           F.sites().size();
  }

  bool isStillUsed(const VarDecl *Var) const {
    unsigned Moved = 0;
    for (const TreeBuilder::Branch &Each : Tree.Branches)
      Moved += countMentions(Each.Value, Var);
    return llvm::is_contained(Tree.Kept, Var) ||
           countMentions(F.body(), Var) > Moved;
  }

  std::string lambda(const std::string &Body) {
    SmallVector<std::string, 4> Parameters;
    for (const ParmVarDecl *Each : F.decl()->parameters())
      if (isPassed(Each->getFunctionScopeIndex()))
        Parameters.push_back(typeOf(Each->getType(), inside(Each)));
    std::string Text = FE.Style.block(
        "auto " + Start + " = [&](" + llvm::join(Parameters, ", ") + ") " +
            carriedAttributes(F.decl(), FE.RC, Host::Lambda) + "-> " +
            FE.Declare.resultType(),
        Body);
    return Text.insert(Text.size() - 1, ";");
  }

  std::string callWith(llvm::function_ref<std::string(unsigned)> Argument) {
    SmallVector<std::string, 4> Arguments;
    for (unsigned I = 0; I < F.decl()->getNumParams(); ++I)
      if (isPassed(I))
        Arguments.push_back(Argument(I));
    if (FE.isC())
      Arguments.push_back("&" + Waiting);
    return Start + "(" + llvm::join(Arguments, ", ") + ")";
  }

  std::string firstCall() {
    return callWith([&](unsigned Index) {
      std::string Name = FE.Name.inHead(F.decl()->getParamDecl(Index));
      return Name.empty() ? "{}" : Name;
    });
  }

  std::string finishNode() {
    std::string Lines = pointer(Node) + " = " + Waiting + ";\n" + Waiting +
                        " = " + Node + "->" + link(0) + ";\n";
    for (auto [Index, Var] : llvm::enumerate(Tree.Kept))
      Lines += outOfLink(Var, Node + "->" + link(Index + 1));
    auto Redirect = [&](const Stmt *S) -> std::optional<Replacement> {
      const CallSite *Site = isa<Expr>(S) ? F.siteAt(cast<Expr>(S)) : nullptr;
      if (!Site)
        return std::nullopt;
      return Replacement{extentOf(S), callWith([&](unsigned Index) {
                           return FE.Print.value(
                               Value::of(Site->Arguments[Index]));
                         }),
                         S->getBeginLoc()};
    };
    // The last to be started is finished first. In reverse, the loop walks its
    // input in the original's order, which is often that of its addresses.
    for (size_t Index = Tree.Branches.size(); Index-- > 0;)
      Lines += Node + "->" + link(Index) + " = " +
               FE.Print.expression(Tree.Branches[Index].Value,
                                   Binding::Argument, Redirect) +
               ";\n";
    return Lines;
  }

  FunctionEmitter &FE;
  const Function &F;
  const TreeBuilder &Tree;
  OutlinedHelpers Helper;
  ParameterPlan Passes;
  std::string Waiting, Start, Result, Node;
  /// The list of waiting nodes, as the body names it.
  std::string List;
  llvm::DenseMap<const ValueDecl *, std::string> RenamedInside;
};

} // namespace

bool tryRecycledTree(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  std::optional<TreeBuilder> Tree = matchTreeBuilder(F);
  Host Into = RC.language().CPlusPlus ? Host::Lambda : Host::Function;
  if (!Tree || findUseOfOwnName(F).isValid() ||
      !bodyAttributesOf(F.decl(), RC, Into).Obstacle.empty())
    return false;
  Plan Whole(F, Runner::Own);
  if (!Whole.Text.directives().empty())
    return false;
  FunctionEmitter FE(RC, Whole, Home::Locals);
  TreeWriter(FE, *C.Cycle, *Tree).run();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
