// recycle, for a builder of trees: the nodes that wait for their children are
// the work list.
//
//   if (!t)
//     return nullptr;
//   return new Tree{t->key, copy(t->left), copy(t->right)};
//
// becomes
//
//   Tree *newest = nullptr;
//   Tree *waiting = nullptr;
//   auto start = [&](const Tree *nextT) -> Tree * {
//     if (newest) {
//       newest->left = waiting;
//       waiting = newest;
//       newest = nullptr;
//     }
//     if (!nextT)
//       return nullptr;
//     return newest = new Tree{nextT->key, nullptr, const_cast<Tree *>(nextT)};
//   };
//   Tree *result = start(t);
//   while (newest) {
//     Tree *node = newest;
//     newest = nullptr;
//     t = node->right;
//     node->right = start(t->right);
//     node->left = start(t->left);
//     if (!newest && waiting) {
//       newest = waiting;
//       waiting = newest->left;
//     }
//   }
//   return result;
//
// Chaining each node as it is made would be shorter. But GCC then packs both
// links into a vector register, and the loop takes twice the recursion's time.
//
// Right under the conditions of matchers/structures/TreeBuilder.h.
#include "matchers/ast/Types.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/OutlinedHelpers.h"
#include "rewriters/text/Naming.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class TreeWriter {
public:
  TreeWriter(FunctionEmitter &FE, const Recursion &Cycle,
             const TreeBuilder &Tree)
      : FE(FE), F(FE.F), Tree(Tree), Helper(FE.RC, Cycle, "start"),
        Passes(planParameters(F, false)), Newest(FE.Name.fresh("newest")),
        Waiting(FE.Name.fresh("waiting")),
        Start(Lang.hasLambdas() ? FE.Name.fresh("start") : Helper.nameOf(F)),
        Result(FE.Name.shared("result")),
        Node(variableOf(Tree.Node)
                 ? variableOf(Tree.Node)->getName().str()
                 : FE.Name.fresh(FE.Name.isFree("node") ? "node" : "made")) {}

  void run() {
    if (Lang.hasLambdas())
      separateParameters();
    else
      renameConstParameters();
    std::string Body = startingBody();
    std::string Lines = explanation();
    for (const std::string &Each : {Newest, Waiting})
      Lines += FE.Declare.likeResult(Each) + " = " + Lang.null() + ";\n";
    std::string Below;
    if (Lang.hasLambdas()) {
      Lines += lambda(Body);
    } else {
      auto Added = [&](const FunctionDecl *) {
        return std::vector{FE.Declare.likeResult("*" + Newest),
                           FE.Declare.likeResult("*" + Waiting)};
      };
      OutlinedHelpers::Signature Sig{FE.Declare.resultType(), Added};
      Helper.declare(FE, Sig);
      Below = FE.Style.function(Helper.head(FE, F.decl(), Sig), Body);
    }
    // A parameter that the calls only passed on has lost all its uses.
    for (auto [Index, Each] : llvm::enumerate(F.decl()->parameters()))
      if (!isPassed(Index) && Each->isReferenced() &&
          countMentions(F.body(), Each) == F.sites().size())
        Lines += "(void)" + FE.Name.inHead(Each) + ";\n";
    Lines += FE.Declare.likeResult(Result) + " = " + firstCall() + ";\n";
    Lines +=
        FE.Style.block("while (" + Newest + ")", finishNode() + takeWaiting());
    FE.replaceBody(Lines + "return " + Result + ";\n", Below);
  }

private:
  std::string link(size_t Index) const {
    return Tree.Branches[Index].Link->getName().str();
  }
  /// How the body names \p Variable of the loop. A function gets its address.
  std::string shared(const std::string &Variable) const {
    return Lang.hasLambdas() ? Variable : "*" + Variable;
  }
  /// Only a lambda can capture the parameters that never change.
  bool isPassed(unsigned Index) const {
    return !Lang.hasLambdas() || Passes.Parameters[Index] != Passing::Unchanged;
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
  /// The loop declares those anew that wait in a link.
  void renameConstParameters() {
    for (const VarDecl *Each : Tree.Kept)
      if (isa<ParmVarDecl>(Each) && Each->getType().isConstQualified())
        FE.Name.renameInHead(Each);
  }
  std::string inside(const ValueDecl *Var) const {
    return RenamedInside.lookup_or(Var, nameOf(Var).str());
  }

  void renameInside(std::vector<Replacement> &Changes) {
    for (const DeclRefExpr *Ref : referencesIn(F.body())) {
      if (!RenamedInside.contains(Ref->getDecl()))
        continue;
      Span At = extentOf(Ref);
      if (llvm::none_of(Changes,
                        [&](auto &Old) { return Old.At.contains(At); }))
        Changes.push_back({At, inside(Ref->getDecl()), Ref->getLocation()});
    }
  }

  std::string explanation() const {
    std::string Text =
        "The newest node gets its children first. While the others wait,\n`" +
        link(0) + "` leads to the next of them";
    for (auto [Index, Var] : llvm::enumerate(Tree.Kept))
      Text += ", and `" + link(Index + 1) + "` holds `" + Var->getName().str() +
              "`";
    return Lang.comment(Text + ".");
  }

  std::string typeOf(QualType T, const std::string &Name = "") {
    Spelling Text = FE.Types.spell(T.getUnqualifiedType(), Name);
    if (!Text)
      FE.refuse(F.decl()->getLocation(),
                "a type has no name that a frame could use",
                "write out the types of the variables");
    return Text.value_or("");
  }

  std::string integerType() {
    FE.include(Lang.intPtrHeader());
    return Lang.intPtrType();
  }

  /// Converts between the type of \p Var and intptr_t, unless -Wuseless-cast
  /// would warn.
  std::string converted(const VarDecl *Var, const std::string &Type,
                        const std::string &Operand) const {
    bool Same = isSameUnqualified(Var->getType(), FE.RC.Ctx.getIntPtrType());
    return Same && Lang.hasNamedCasts() ? Operand : Lang.cast(Type, Operand);
  }

  bool pointsAtNode(const VarDecl *Var) const {
    return llvm::all_of(F.instantiationsOf(Var), [](const auto &Each) {
      QualType T = Each.first->getType();
      QualType Node = linkedType(Each.second->getReturnType());
      return T->isPointerType() && isSameUnqualified(T->getPointeeType(), Node);
    });
  }

  std::string intoLink(const VarDecl *Var) {
    QualType T = F.instantiationsOf(Var)[0].first->getType();
    std::string Name = inside(Var);
    std::string Link = FE.Declare.resultType();
    bool Const = T->isPointerType() && T->getPointeeType().isConstQualified();
    if (!Lang.hasNamedCasts()) {
      // A cast that drops const draws -Wcast-qual, unless it is of an integer.
      if (!T->isPointerType() || Const)
        Name = Lang.reinterpretCast(integerType(), Name);
      return Const || !pointsAtNode(Var) ? Lang.reinterpretCast(Link, Name)
                                         : Name;
    }
    if (!T->isPointerType())
      return Lang.reinterpretCast(Link, converted(Var, integerType(), Name));
    if (!pointsAtNode(Var))
      Name = Lang.reinterpretCast((Const ? "const " : "") + Link, Name);
    return Const ? Lang.cast(Link, Name, "const_cast") : Name;
  }

  std::string outOfLink(const VarDecl *Var, std::string Link) {
    QualType T = Var->getType();
    if (!F.instantiationsOf(Var)[0].first->getType()->isPointerType())
      Link =
          converted(Var, typeOf(T), Lang.reinterpretCast(integerType(), Link));
    else if (!pointsAtNode(Var))
      Link = Lang.reinterpretCast(typeOf(T), Link);
    std::string Name = Var->getName().str();
    bool Visible = isa<ParmVarDecl>(Var) && FE.Name.inHead(Var) == Name;
    return (Visible && !T.isConstQualified() ? Name : typeOf(T, Name)) + " = " +
           Link + ";\n";
  }

  /// Whether \p Stored goes straight into its link, so that a null pointer in
  /// its place could select no other overload.
  bool isStoredDirectly(const Expr *Stored) const {
    const Stmt *Parent = F.writtenParent(Stored);
    return isa<BinaryOperator, DesignatedInitExpr>(Parent) ||
           (isa<InitListExpr>(Parent) && !F.decl()->isTemplated());
  }

  std::string placeholderLink(size_t Index) {
    if (Index > 0 && Index <= Tree.Kept.size())
      return intoLink(Tree.Kept[Index - 1]);
    if (!Lang.hasTemplates() || isStoredDirectly(Tree.Branches[Index].Stored))
      return Lang.null();
    return Lang.cast(FE.Declare.resultType(), Lang.null());
  }

  /// Makes way for another node.
  std::string chainNewest() const {
    std::string Last = shared(Newest), List = shared(Waiting);
    std::string Object = Lang.hasLambdas() ? Last : "(" + Last + ")";
    return FE.Style.block("if (" + Last + ")", Object + "->" + link(0) + " = " +
                                                   List + ";\n" + List + " = " +
                                                   Last + ";\n" + Last + " = " +
                                                   Lang.null() + ";\n");
  }

  Span extentOf(const Stmt *S) {
    return FE.Text.exactlyOrExpand(S->getSourceRange()).value_or(Span{});
  }

  /// The original body, changed to note its node as the newest instead of
  /// making the recursive calls.
  std::string startingBody() {
    std::vector<Replacement> Changes;
    for (auto [Index, Each] : llvm::enumerate(Tree.Branches))
      Changes.push_back({extentOf(Each.Stored), placeholderLink(Index),
                         Each.Stored->getBeginLoc()});
    for (const DeclStmt *Each : Tree.Dropped) {
      Span At = extentOf(Each);
      const BodyText::Word *Next = FE.Text.wordAfter(At.End);
      bool Commented = !FE.Text.isBlank({At.End, Next->At.Begin});
      if (!Commented)
        At.End = Next->At.Begin;
      Changes.push_back({At, "", Each->getBeginLoc()});
    }
    for (auto [Before, After] :
         llvm::zip(F.body()->body(), llvm::drop_begin(F.body()->body())))
      if (auto Break = FE.Text.breakBetween(Before, After))
        Changes.push_back(*Break);
    Span At = extentOf(Tree.Node);
    bool Whole = isa<ReturnStmt>(F.writtenParent(Tree.Node));
    SourceLocation Where = Tree.Node->getBeginLoc();
    Changes.push_back({{At.Begin, At.Begin},
                       (Whole ? "" : "(") + shared(Newest) + " = ",
                       Where});
    Changes.push_back({{At.End, At.End}, Whole ? "" : ")", Where});
    renameInside(Changes);
    std::string Text =
        chainNewest() +
        FE.Text.copy(FE.Text.insideOf(F.body()), std::move(Changes)) + "\n";
    // A parameter may have served only the calls.
    for (const ParmVarDecl *Each : F.decl()->parameters())
      if (isPassed(Each->getFunctionScopeIndex()) && !nameOf(Each).empty() &&
          !isStillUsed(Each))
        Text.insert(0, "(void)" + inside(Each) + ";\n");
    return Text;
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
    std::string Head = "auto " + Start + " = [&](" +
                       llvm::join(Parameters, ", ") + ") " +
                       carriedAttributes(F.decl(), FE.RC, Host::Lambda);
    return FE.Style.block(Head + "-> " + FE.Declare.resultType(), Body, ";");
  }

  std::string callWith(llvm::function_ref<std::string(unsigned)> Argument) {
    SmallVector<std::string, 4> Arguments;
    for (unsigned I = 0; I < F.decl()->getNumParams(); ++I)
      if (isPassed(I))
        Arguments.push_back(Argument(I));
    if (!Lang.hasLambdas())
      Arguments.append({"&" + Newest, "&" + Waiting});
    return Start + "(" + llvm::join(Arguments, ", ") + ")";
  }

  std::string firstCall() {
    return callWith([&](unsigned Index) {
      std::string Name = FE.Name.inHead(F.decl()->getParamDecl(Index));
      return Name.empty() ? "{}" : Name;
    });
  }

  std::string takeWaiting() const {
    return FE.Style.block("if (!" + Newest + " && " + Waiting + ")",
                          Newest + " = " + Waiting + ";\n" + Waiting + " = " +
                              Newest + "->" + link(0) + ";\n");
  }

  std::string finishNode() {
    std::string Lines = FE.Declare.likeResult(Node) + " = " + Newest + ";\n" +
                        Newest + " = " + Lang.null() + ";\n";
    for (auto [Index, Var] : llvm::enumerate(Tree.Kept))
      Lines += outOfLink(Var, Node + "->" + link(Index + 1));
    auto Redirect = [&](const Stmt *S) -> std::optional<Replacement> {
      const CallSite *Site = isa<Expr>(S) ? F.siteAt(cast<Expr>(S)) : nullptr;
      if (!Site)
        return std::nullopt;
      auto Argument = [&](unsigned Index) {
        return FE.Print.expression(Site->Arguments[Index]);
      };
      return Replacement{extentOf(S), callWith(Argument), S->getBeginLoc()};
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
  const TargetLanguage &Lang = FE.Lang;
  const Function &F;
  const TreeBuilder &Tree;
  OutlinedHelpers Helper;
  ParameterPlan Passes;
  std::string Newest, Waiting, Start, Result, Node;
  llvm::DenseMap<const ValueDecl *, std::string> RenamedInside;
};

} // namespace

bool tryRecycledTree(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  std::optional<TreeBuilder> Tree = matchTreeBuilder(F);
  Host Into = RC.Lang.hasLambdas() ? Host::Lambda : Host::Function;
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
