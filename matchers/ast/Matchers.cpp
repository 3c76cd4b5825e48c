#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

namespace {

AST_MATCHER_P2(Stmt, hasPart, Selector, Select, StatementMatcher, Inner) {
  const Stmt *Part = Select(&Node);
  return Part && Inner.matches(*Part, Finder, Builder);
}

AST_MATCHER_P(Expr, hasWrittenArguments, std::vector<StatementMatcher>, Inner) {
  SmallVector<const Expr *, 4> Arguments = writtenArguments(&Node);
  return Arguments.size() == Inner.size() &&
         llvm::all_of(llvm::zip(Arguments, Inner), [&](const auto &Each) {
           auto [Argument, Matcher] = Each;
           return Matcher.matches(*Argument, Finder, Builder);
         });
}

AST_MATCHER_P(CallExpr, hasSoleTypeArgument, TypeMatcher, Inner) {
  ArrayRef<TemplateArgumentLoc> Types =
      explicitTemplateArguments(bare(Node.getCallee()));
  return Types.size() == 1 &&
         Types[0].getArgument().getKind() == TemplateArgument::Type &&
         Inner.matches(Types[0].getArgument().getAsType(), Finder, Builder);
}

AST_MATCHER_P(CXXNewExpr, allocates, TypeMatcher, Inner) {
  return Inner.matches(Node.getAllocatedType(), Finder, Builder);
}

AST_MATCHER(Expr, isNull) {
  return isNullValue(&Node, Finder->getASTContext());
}

AST_MATCHER_P(QualType, passes, std::function<bool(QualType)>, Test) {
  return Test(Node);
}

} // namespace

Match::Match(const Stmt *S, const StatementMatcher &M, ASTContext &Ctx) {
  if (!S)
    return;
  if (SmallVector<BoundNodes, 1> Found = match(M, *S, Ctx); !Found.empty())
    Nodes = std::move(Found.front());
}

SmallVector<Match, 2> matchAll(const Stmt *Root, const StatementMatcher &M,
                               ASTContext &Ctx) {
  SmallVector<Match, 2> All;
  forEachNode(Root, [&](const Stmt *S) {
    if (Match Found{S, M, Ctx})
      All.push_back(std::move(Found));
  });
  return All;
}

StatementMatcher withPart(Selector Select, const StatementMatcher &Inner) {
  return hasPart(Select, Inner);
}

StatementMatcher satisfying(std::function<bool(const Stmt *)> Test) {
  return hasPart([Test](const Stmt *S) { return Test(S) ? S : nullptr; },
                 anything());
}

StatementMatcher written(const StatementMatcher &Inner) {
  return hasPart([](const Stmt *S) { return bare(dyn_cast<Expr>(S)); }, Inner);
}

StatementMatcher maybeMoved(const StatementMatcher &Inner) {
  return hasPart([](const Stmt *S) { return withoutMove(dyn_cast<Expr>(S)); },
                 Inner);
}

StatementMatcher soleStatement(const StatementMatcher &Inner) {
  auto Sole = [](const Stmt *S) {
    const auto *Block = dyn_cast<CompoundStmt>(S);
    return Block && Block->size() == 1 ? Block->body_front() : S;
  };
  return hasPart(Sole, Inner);
}

StatementMatcher plainIf(const StatementMatcher &Condition,
                         const StatementMatcher &Then) {
  return ifStmt(unless(anyOf(hasElse(anything()), hasInitStatement(anything()),
                             hasConditionVariableStatement(anything()))),
                hasCondition(Condition), hasThen(Then));
}

StatementMatcher variable(const DeclarationMatcher &Var) {
  return written(declRefExpr(to(varDecl(Var))));
}

StatementMatcher variable(const VarDecl *Var) {
  return variable(equalsNode(static_cast<const Decl *>(Var)));
}

StatementMatcher ownField(const DeclarationMatcher &Field) {
  return written(memberExpr(hasObjectExpression(written(cxxThisExpr())),
                            member(fieldDecl(Field))));
}

StatementMatcher ownField(const FieldDecl *Field) {
  return ownField(equalsNode(static_cast<const Decl *>(Field)));
}

static const Stmt *baseOf(const Stmt *S) {
  std::optional<MemberAccess> Access = memberAccess(S);
  return Access ? Access->Base : nullptr;
}

static bool hasArrow(const Stmt *Access) { return memberAccess(Access)->Arrow; }

StatementMatcher namedMember(const StatementMatcher &Base,
                             std::vector<StringRef> Names) {
  auto HasName = [Names](const Stmt *S) {
    return llvm::is_contained(Names, memberAccess(S)->Name.getAsString());
  };
  return written(allOf(hasPart(baseOf, Base), satisfying(HasName)));
}

StatementMatcher dotMember(const StatementMatcher &Base,
                           std::vector<StringRef> Names) {
  return written(allOf(namedMember(Base, Names), unless(satisfying(hasArrow))));
}

StatementMatcher arrowMember(const StatementMatcher &Base) {
  return written(allOf(hasPart(baseOf, Base), satisfying(hasArrow)));
}

StatementMatcher withArguments(std::vector<StatementMatcher> Arguments) {
  return expr(hasWrittenArguments(Arguments));
}

StatementMatcher stdCall(std::vector<StringRef> Names) {
  return written(satisfying([Names](const Stmt *S) {
    return llvm::is_contained(Names, stdCallee(cast<Expr>(S)));
  }));
}

StatementMatcher assignment(const StatementMatcher &Target,
                            const StatementMatcher &Value) {
  return allOf(
      hasPart([](const Stmt *S) { return assignmentSides(S).first; }, Target),
      hasPart([](const Stmt *S) { return assignmentSides(S).second; }, Value));
}

StatementMatcher nullValue() { return expr(isNull()); }

static StatementMatcher rawPointer(const StatementMatcher &Pointer) {
  return written(expr(hasType(hasCanonicalType(pointerType())), Pointer));
}

static StatementMatcher comparedWithNull(const std::string &Operator,
                                         const StatementMatcher &Pointer) {
  return binaryOperator(
      hasOperatorName(Operator),
      hasOperands(expr(rawPointer(Pointer), unless(isNull())), isNull()));
}

StatementMatcher nullTest(const StatementMatcher &Pointer) {
  return written(anyOf(comparedWithNull("==", Pointer),
                       unaryOperator(hasOperatorName("!"),
                                     hasUnaryOperand(rawPointer(Pointer)))));
}

StatementMatcher nonNullTest(const StatementMatcher &Pointer) {
  return written(anyOf(comparedWithNull("!=", Pointer), rawPointer(Pointer)));
}

TypeMatcher typeSatisfying(std::function<bool(QualType)> Test) {
  return passes(Test);
}

TypeMatcher ownerType() {
  return passes([](QualType T) { return !ownedType(T).isNull(); });
}

StatementMatcher nodeConstruction(const TypeMatcher &Node,
                                  const StatementMatcher &Arguments) {
  auto InitializerOf = [](const Stmt *New) {
    return cast<CXXNewExpr>(New)->getInitializer();
  };
  return written(
      anyOf(cxxNewExpr(unless(anyOf(isArray(), hasAnyPlacementArg(anything()))),
                       allocates(Node), hasPart(InitializerOf, Arguments)),
            callExpr(stdCall({"make_shared", "make_unique"}),
                     hasSoleTypeArgument(Node), Arguments)));
}

StatementMatcher linkAssignment() {
  auto Node = expr(variable(varDecl(hasLocalStorage()))).bind("node");
  return assignment(expr(arrowMember(written(Node))).bind("link"),
                    expr().bind("value"));
}

} // namespace clang::unrecurse
