// The part of ExprPrinter that finds what must change in a piece of text.
#include "matchers/function/Queries.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

static bool lacksTemplateKeyword(const Stmt *Access) {
  auto Lacks = [](const auto *E) {
    return E && E->hasExplicitTemplateArgs() && !E->hasTemplateKeyword();
  };
  return Lacks(dyn_cast<MemberExpr>(Access)) ||
         Lacks(dyn_cast<UnresolvedMemberExpr>(Access));
}

/// Collects the replacements for one piece of text.
class ExprPrinter::ReplacementFinder {
public:
  ReplacementFinder(ExprPrinter &Print, Span Whole, Override Own,
                    std::vector<Replacement> &Changes)
      : Print(Print), FE(Print.FE), Whole(Whole), Own(Own), Changes(Changes) {}

  void visit(const Stmt *Root, const Expr *Top) {
    walk(Root, [&](const Stmt *Node) {
      if (std::optional<Replacement> Given = Own ? Own(Node) : std::nullopt) {
        Changes.push_back(std::move(*Given));
        return false;
      }
      const auto *E = dyn_cast<Expr>(Node);
      if (E && bare(E) != Top && !Print.Unevaluated &&
          (E == bare(E) || isRedundantWrapper(E)))
        if (Value Known = FE.P.Evaluated.lookup(bare(E))) {
          substitute(E, Known);
          return false;
        }
      if (const Expr *Thrown = storedLocalThrownBy(Node)) {
        replace(Thrown->getSourceRange(),
                Print.implicitlyMoved(Thrown, Print.expression(Thrown)));
        return false;
      }
      if (const Variable *V = referenceWhoseAddressIs(Node)) {
        replace(Node->getSourceRange(), Print.addressOf(Value::of(V)));
        return false;
      }
      visitNode(Node);
      return true;
    });
  }

  void visitUnseen() {
    for (const BodyText::Unseen &Each : FE.P.Text.unseenIn(Whole)) {
      auto Covers = [&](auto &Old) { return Old.At.contains(Each.At); };
      if (llvm::any_of(Changes, Covers))
        continue;
      if (Each.isOfObject() || Each.IsHidden) {
        visitIndirectName(Each);
        continue;
      }
      const Variable *V = FE.P.variableFor(Each.Decl);
      SourceLocation Where = FE.P.Text.locationOf(Each.At.Begin);
      if (V && Each.InDecltype && changesType(*V))
        replaceDecltype(*V, Each);
      else if (V && hasLostConst(*V) && isInTypeOperand(Each.At))
        replace(Where, FE.Declare.placeholderFor(*V, Each.Decl));
      else
        visitName(Each.Decl, Where, false);
    }
  }

private:
  /// The operand of the `throw` \p Node, if it names a local variable that no
  /// longer is one; or null.
  const Expr *storedLocalThrownBy(const Stmt *Node) const {
    const auto *Throw = dyn_cast<CXXThrowExpr>(Node);
    const VarDecl *Var = Throw && Throw->isThrownVariableInScope()
                             ? variableOf(Throw->getSubExpr())
                             : nullptr;
    const Variable *V = Var ? FE.P.variableFor(Var) : nullptr;
    if (!V || FE.F.isPlain(Var))
      return nullptr;
    bool Captured = FE.P.RunBy == Runner::Shared && isa<ParmVarDecl>(Var);
    return !V->BlockLocal || Captured ? bare(Throw->getSubExpr()) : nullptr;
  }

  /// The `x` of `&x`, if that reference has become a pointer; or null.
  const Variable *referenceWhoseAddressIs(const Stmt *Node) const {
    const auto *Address = dyn_cast<UnaryOperator>(Node);
    if (!Address || Address->getOpcode() != UO_AddrOf || Print.Unevaluated ||
        Address->isTypeDependent() || Node->getBeginLoc().isMacroID() ||
        Node->getEndLoc().isMacroID() || Print.Substituting)
      return nullptr;
    const VarDecl *Var = variableOf(Address->getSubExpr());
    const Variable *V = Var ? FE.P.ByDecl.lookup(Var) : nullptr;
    const auto *Above = dyn_cast_or_null<Expr>(FE.F.writtenParent(Address));
    // The pointer is an lvalue, which a reference parameter could bind to.
    return V && V->Storage == StorageKind::Pointer && !V->BlockLocal &&
                   !Print.usesAlias(*V) &&
                   !FE.F.decl()->getReturnType()->getContainedAutoType() &&
                   (isa<ReturnStmt>(FE.F.writtenParent(Address)) ||
                    isa_and_nonnull<BinaryOperator>(Above))
               ? V
               : nullptr;
  }

  /// Handles a member of `*this` in inactive code, or a name in a macro or a
  /// pragma.
  void visitIndirectName(const BodyText::Unseen &Name) {
    SourceLocation Where = FE.P.Text.locationOf(Name.At.Begin);
    const Variable *V =
        Name.isOfObject() ? FE.P.Object : FE.P.variableFor(Name.Decl);
    bool Moves = Name.isOfObject()
                     ? V != nullptr
                     : FE.Name.isRenamed(Name.Decl) ||
                           (V && Print.isRespelled(*V) && !Print.usesAlias(*V));
    if (Print.Unevaluated)
      return;
    if (Moves && Name.IsHidden)
      return FE.refuse(Where,
                       "in another configuration this names " +
                           (Name.Decl ? "'" + nameOf(Name.Decl).str() + "'"
                                      : "the object or a member") +
                           ", which the rewrite has to spell differently",
                       "move that code into a function of its own");
    if (Moves)
      Changes.push_back(
          {Name.Decl ? Span{Name.At.Begin, Name.At.Begin} : Name.At,
           self(false) + (Name.Decl ? "->" : ""), Where});
    else if (V)
      noteNamed(*V);
  }

  void noteNamed(const Variable &V) {
    Print.Named.insert(&V);
    if (Print.usesAlias(V))
      Print.PendingAliases.insert(&V);
  }

  static bool hasLostConst(const Variable &V) {
    return !V.BlockLocal && V.Storage == StorageKind::Value &&
           V.Decl->getType().getNonReferenceType().isConstQualified();
  }

  /// Whether what stands for the name of \p V has another declared type.
  bool changesType(const Variable &V) const {
    if (Print.Unevaluated && V.From != Origin::Parameter)
      return true;
    const auto *Parameter = dyn_cast<ParmVarDecl>(V.Decl);
    if (Parameter && FE.P.RunBy == Runner::Shared &&
        staysWithCaller(FE.F, Parameter->getFunctionScopeIndex()))
      return true;
    return hasLostConst(V) || Print.isIndirect(V) || Print.usesAlias(V) ||
           (!V.BlockLocal && V.Decl->getType()->isReferenceType());
  }

  /// Whether the word \p At begins the operand of `decltype` or `typeof`.
  bool isInTypeOperand(Span At) const {
    const BodyText::Word *Before = FE.Text.wordBefore(At.Begin);
    while (Before && llvm::is_contained({tok::l_paren, tok::amp}, Before->Kind))
      Before = FE.Text.wordBefore(Before->At.Begin);
    return Before &&
           llvm::is_contained({"decltype", "typeof", "__typeof", "__typeof__"},
                              Before->Text);
  }

  void replaceDecltype(const Variable &V, const BodyText::Unseen &Name) {
    SourceLocation Where = FE.P.Text.locationOf(Name.At.Begin);
    if (V.Decl != Name.Decl || closureOf(V.Decl))
      return FE.refuse(Where,
                       "decltype names a variable that moves into a frame",
                       "name its type");
    // `decltype`, `(`, the name and `)` are neighbours in one array.
    const BodyText::Word *First = FE.Text.wordAfter(Name.At.Begin) - 2;
    const BodyText::Word *Last = First + 3;
    std::string Type = FE.Declare.declaredType(V);
    bool StandsAlone =
        llvm::is_contained({tok::equal, tok::less}, First[-1].Kind) &&
        llvm::is_contained({tok::semi, tok::greater, tok::comma}, Last[1].Kind);
    if (First[-1].Text == "typename")
      --First;
    Changes.push_back({{First->At.Begin, Last->At.End},
                       StandsAlone ? Type : FE.Declare.asSpecifier(Type),
                       Where});
  }

  /// Parentheses that a name does not need, or `__extension__`.
  bool isRedundantWrapper(const Expr *E) const {
    if (!isa<ParenExpr, UnaryOperator>(E) || E->getBeginLoc().isMacroID())
      return false;
    return !llvm::isAlnum(
        FE.P.Text.buffer()[FE.P.Text.extentOf(E->getBeginLoc()).Begin - 1]);
  }

  void replace(SourceRange Range, std::string Text) {
    if (std::optional<Span> At = FE.Text.exactly(Range))
      Changes.push_back({*At, std::move(Text), Range.getBegin()});
    else
      FE.RC.expand(Range.getBegin().isMacroID() ? Range.getBegin()
                                                : Range.getEnd());
  }

  Binding neededAt(Span At, SourceLocation Where) const {
    const BodyText::Word *Next = FE.Text.wordAfter(At.End);
    static constexpr tok::TokenKind Postfixes[] = {
        tok::period,   tok::arrow,    tok::l_paren,
        tok::l_square, tok::plusplus, tok::minusminus};
    bool Tight = (Next && llvm::is_contained(Postfixes, Next->Kind)) ||
                 Where.isMacroID() || FE.P.Text.buffer()[At.Begin - 1] == '/';
    return Tight ? Binding::Postfix : Binding::Prefix;
  }

  /// Whether it matters that the call \p E was an rvalue, which its variable is
  /// not.
  bool mustBeRvalue(const Expr *E) const {
    auto IsPRValue = [](auto &Each) { return Each.Bare->isPRValue(); };
    auto IsXValue = [](auto &Each) { return Each.Full->isXValue(); };
    const Expr *Part = withFields(bare(E), FE.F);
    return llvm::all_of(FE.F.instantiationsOf(E), IsPRValue) &&
           mayOverloadOnCategory(Part) &&
           llvm::any_of(FE.F.instantiationsOf(Part), IsXValue);
  }

  /// Whether \p E is handed to code that may treat rvalues differently.
  bool mayOverloadOnCategory(const Expr *E) const {
    const Stmt *Above = FE.F.writtenParent(E);
    auto IsRefQualified = [](const InstantiatedExpr &Each) {
      const auto *Method =
          dyn_cast_or_null<CXXMethodDecl>(namedValue(Each.Bare));
      return Method && Method->getRefQualifier() != RQ_None;
    };
    if (isa_and_nonnull<Expr>(Above) && memberAccess(Above))
      return llvm::any_of(FE.F.instantiationsOf(cast<Expr>(Above)),
                          IsRefQualified);
    const auto *Call = dyn_cast_or_null<CallExpr>(Above);
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    return isa_and_nonnull<CallExpr, CXXConstructExpr>(Above) &&
           !(Callee && isInSystemHeader(Callee));
  }

  /// Whether it matters that the result of \p E was const, which its variable
  /// is not.
  bool mustBeConst(const Expr *E) const {
    const Stmt *Above = FE.F.writtenParent(withFields(bare(E), FE.F));
    auto IsConst = [](const InstantiatedExpr &Each) {
      return Each.Bare->isPRValue() && Each.Full->isGLValue() &&
             Each.Bare->getType().isConstQualified();
    };
    if (!FE.Lang.hasReferences() || !Above ||
        !(isa<CallExpr>(Above) || memberAccess(Above)) ||
        llvm::none_of(FE.F.instantiationsOf(E), IsConst))
      return false;
    if (llvm::any_of(FE.F.instantiationsOf(E), [](auto &Each) {
          QualType T = Each.Bare->getType();
          return T->isRecordType() && !T.isConstQualified();
        }))
      FE.refuse(E->getExprLoc(),
                "the template's arguments decide whether this value is const",
                "store it in a variable first");
    return true;
  }

  bool losesConst(const DeclRefExpr *Ref) const {
    const Variable *V = FE.P.variableFor(Ref->getDecl());
    return V && V->Decl == Ref->getDecl() && hasLostConst(*V) &&
           !Print.Unevaluated && !Print.usesAlias(*V) &&
           dependsOnConst(Ref, FE.F);
  }

  void substitute(const Expr *E, const Value &Known) {
    std::optional<Span> At = FE.Text.exactly(E->getSourceRange());
    Binding Needed = At ? neededAt(*At, E->getBeginLoc()) : Binding::Any;
    if (Known.V && At && !Known.V->Expiring &&
        Known.V->Storage == StorageKind::Pointer &&
        replaceDot(*Known.V, *At, E->getBeginLoc()))
      return;
    if (Known.V && !isHeldAsGiven(*Known.V) && mustBeConst(E))
      return replace(E->getSourceRange(),
                     FE.Lang.cast(FE.Declare.constant(*Known.V, "&&"),
                                  Print.value(Known)));
    bool Moves = Known.V && Known.V->Storage == StorageKind::Value &&
                 !Known.V->Expiring && mustBeRvalue(E);
    replace(E->getSourceRange(),
            Moves ? FE.moved(Print.value(Known)) : Print.value(Known, Needed));
  }

  bool replaceDot(const Variable &V, Span At, SourceLocation Where) {
    const BodyText::Word *Next = FE.Text.wordAfter(At.End);
    if (!Print.isIndirect(V) || !Next || Next->Kind != tok::period ||
        Next->At.Begin != At.End || !Whole.contains(Next->At))
      return false;
    Print.Read.insert(&V);
    Changes.push_back({{At.Begin, Next->At.End}, Print.place(V) + "->", Where});
    return true;
  }

  /// Whether a macro puts the argument at \p Where after a `.` too.
  bool alsoNamesMember(SourceLocation Where) const {
    return Where.isMacroID() && findNode(FE.F.body(), [&](const Stmt *Node) {
             std::optional<MemberAccess> Access = memberAccess(Node);
             return Access && Access->Name.getLoc().isMacroID() &&
                    SM.getSpellingLoc(Access->Name.getLoc()) ==
                        SM.getSpellingLoc(Where);
           });
  }

  bool isQuoted(SourceLocation Where) const {
    return FE.P.Text.isStringified(Where) &&
           !namesAssertion(
               FE.Text.wordAfter(FE.P.Text.extentOf(Where).Begin)->Text);
  }

  /// The token at \p Where. If it is in a macro's body, asks for the expansion.
  std::optional<Span> spellingOf(SourceLocation Where) const {
    if (SM.getFileLoc(Where) == SM.getSpellingLoc(Where))
      return FE.Text.exactlyOrExpand(Where);
    FE.RC.expand(Where);
    return std::nullopt;
  }

  void visitName(const ValueDecl *Named, SourceLocation Where, bool Reads) {
    const Variable *V = FE.P.variableFor(Named);
    if (V && Print.Unevaluated && V->From != Origin::Parameter)
      return replace(Where, FE.Declare.placeholderFor(*V, Named));
    if (V && !Print.Unevaluated) {
      noteNamed(*V);
      if (Reads && !FE.P.Text.isOptional(Where))
        Print.Read.insert(V);
    }
    bool Respelled = V && !Print.Unevaluated && Print.isRespelled(*V) &&
                     !Print.usesAlias(*V);
    if (!Respelled && !FE.Name.isRenamed(Named))
      return;
    std::optional<Span> At = spellingOf(Where);
    if (!At)
      return;
    if (isQuoted(Where) || alsoNamesMember(Where))
      return FE.RC.expand(SM.getExpansionLoc(Where));
    // An implicit capture has a location, but no name there.
    if (FE.Text.slice(*At) != nameOf(Named))
      return;
    if (!Respelled)
      Changes.push_back({*At, FE.Name.of(Named), Where});
    else if (!replaceDot(*V, *At, Where))
      Changes.push_back({*At, Print.object(*V, neededAt(*At, Where)), Where});
  }

  std::string self(bool Reads = true) {
    const Variable &Self = *FE.P.Object;
    if (Reads)
      Print.Read.insert(&Self);
    if (!Print.usesAlias(Self))
      return Print.place(Self);
    Print.PendingAliases.insert(&Self);
    return FE.Name.of(Self);
  }

  void visitObject(const Stmt *Node) {
    const auto *This = dyn_cast<CXXThisExpr>(Node);
    SourceLocation Where = Node->getBeginLoc();
    if (This && This->isImplicit())
      return;
    if (FE.F.usesObject(Node) && isQuoted(Where)) {
      FE.RC.expand(SM.getExpansionLoc(Where));
    } else if (This) {
      replace(Where, self());
    } else if (FE.F.usesObject(Node)) {
      if (std::optional<Span> At = spellingOf(Where))
        Changes.push_back({{At->Begin, At->Begin}, self() + "->", Where});
    } else if (const auto *Lambda = dyn_cast<LambdaExpr>(Node)) {
      visitCaptures(Lambda);
    }
  }

  void visitCaptures(const LambdaExpr *Lambda) {
    for (const LambdaCapture &Capture : Lambda->captures()) {
      if (!Capture.capturesThis())
        continue;
      if (Capture.getCaptureKind() == LCK_StarThis ||
          (Capture.isExplicit() && Lambda->getCaptureDefault() == LCD_ByCopy))
        FE.refuse(
            Capture.getLocation(),
            "a lambda captures 'this' in a way that cannot follow the object");
      else if (Capture.isExplicit())
        replace(Capture.getLocation(), self());
      else if (Lambda->getCaptureDefault() == LCD_ByRef)
        replace(Lambda->getCaptureDefaultLoc(), "&, " + self());
    }
  }

  /// Whether \p Ref is no use of its variable for -Wunused-but-set-variable.
  bool isOnlySet(const DeclRefExpr *Ref) const {
    const Stmt *Above = FE.F.writtenParent(Ref);
    if (!Above || Ref->getDecl()->getType()->isReferenceType())
      return false;
    if (const auto *Step = dyn_cast<UnaryOperator>(Above))
      return Step->isIncrementDecrementOp() && isDiscarded(Step, FE.F);
    const auto *Set = dyn_cast<BinaryOperator>(Above);
    return Set && Set->isAssignmentOp() && bare(Set->getLHS()) == Ref &&
           (Set->getOpcode() == BO_Assign || isDiscarded(Set, FE.F));
  }

  /// Adds `template` before a member's name: in a template, whatever comes from
  /// a frame has a dependent type.
  void markMemberTemplate(const Stmt *Node) {
    std::optional<MemberAccess> Access = memberAccess(Node);
    if (!Access || !lacksTemplateKeyword(Node) || FE.Lives != Home::Frame ||
        !FE.F.decl()->isTemplated())
      return;
    bool OnThis = !Access->Base || isa<CXXThisExpr>(bare(Access->Base));
    if (OnThis && !FE.P.Object)
      return;
    SourceLocation Where = Access->Name.getLoc();
    if (std::optional<Span> At = FE.Text.exactlyOrExpand(Where))
      replace(Where, "template " + FE.Text.slice(*At).str());
  }

  void visitNode(const Stmt *Node) {
    markMemberTemplate(Node);
    if (auto Head = Print.Heads.find(Node); Head != Print.Heads.end())
      replace(Head->second.first, Head->second.second);
    const auto *Ref = dyn_cast<DeclRefExpr>(Node);
    if (std::optional<std::string> Argument = Print.substitute(Ref)) {
      replace(Ref->getSourceRange(), std::move(*Argument));
    } else if (Ref && losesConst(Ref)) {
      const Variable &V = *FE.P.variableFor(Ref->getDecl());
      Print.Named.insert(&V);
      std::string Object = Print.object(V);
      replace(Ref->getSourceRange(),
              FE.Lang.cast(FE.Declare.constant(V, "&"), Object));
    } else if (Ref) {
      visitName(Ref->getDecl(), Ref->getLocation(),
                !Ref->isNonOdrUse() && !isOnlySet(Ref));
    } else if (const auto *Declaration = dyn_cast<DeclStmt>(Node)) {
      for (const Decl *Each : Declaration->decls())
        if (const auto *Var = dyn_cast<VarDecl>(Each);
            Var && FE.Name.isRenamed(Var))
          replace(Var->getLocation(), FE.Name.of(Var));
    } else if (Print.Unevaluated && isa<LambdaExpr>(Node)) {
      FE.refuse(
          Node->getBeginLoc(),
          "a frame would have to hold a value whose type depends on a lambda",
          "write out the type of the variable");
    } else if (FE.P.Object && !Print.Unevaluated) {
      visitObject(Node);
    }
  }

  ExprPrinter &Print;
  FunctionEmitter &FE;
  const SourceManager &SM = FE.RC.sources();
  Span Whole;
  Override Own;
  std::vector<Replacement> &Changes;
};

void ExprPrinter::findReplacements(Span Whole, ArrayRef<const Stmt *> Roots,
                                   const Expr *Top, Override Own,
                                   std::vector<Replacement> &Changes) {
  ReplacementFinder Finder(*this, Whole, Own, Changes);
  for (const Stmt *Root : Roots)
    Finder.visit(Root, Top);
  Finder.visitUnseen();
}

} // namespace clang::unrecurse
