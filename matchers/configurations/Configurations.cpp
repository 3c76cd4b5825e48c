// Finds the unseen code in functions and classes, and what it may change.
#include "matchers/configurations/Configurations.h"
#include "matchers/ast/Types.h"
#include "matchers/preprocessor/MacroVariants.h"
#include "clang/Lex/Preprocessor.h"
#include <set>

namespace clang::unrecurse {

using Variation = Configurations::Variation;

bool Variants::anyIn(Span Text) const {
  return llvm::any_of(Optional,
                      [&](Span Each) { return Text.contains(Each.Begin); });
}

/// Whether \p Tokens have more in them than specifiers and attributes.
static bool hasCode(ArrayRef<RawToken> Tokens) {
  return llvm::any_of(withoutAttributes(Tokens), [](const RawToken &Each) {
    return Each.Kind != tok::semi && !Each.Text.starts_with("__") &&
           !llvm::is_contained({"const", "constexpr", "inline", "noexcept",
                                "register", "restrict", "volatile"},
                               Each.Text);
  });
}

namespace {

/// Finds the unseen code in a range of one file. A branch counts as inactive if
/// no node of the AST has a token in it.
class Scanner {
public:
  Scanner(SourceRange Range, const DeclContext *Scope, Preprocessing &Files)
      : Scope(Scope), Files(Files), SM(Files.SM),
        Found{SM.getFileID(SM.getExpansionLoc(Range.getEnd()))},
        Outline(Files.outlineOf(Found.File)),
        Buffer(SM.getBufferData(Found.File)),
        Whole(spanOf(Range, Found.File, SM)) {}

  void noteCompiled(SourceLocation Where) {
    if (Where.isValid())
      Compiled.insert(spanOf(Where, Found.File, SM).Begin);
  }

  void skip(SourceRange Range) {
    Skipped.push_back(spanOf(Range, Found.File, SM));
  }

  Variants scan() {
    for (const Conditional &Each : itemsIn(Outline.Conditionals, Whole))
      if (!isSkipped(Each.At.Begin))
        addConditional(Each);
    for (const DirectiveText &Each : itemsIn(Outline.Pragmas, Whole))
      addPragma(Each);
    ArrayRef<RawToken> Rest = itemsIn(Outline.Tokens, Whole);
    while (!Rest.empty())
      Rest = Rest.drop_front(isSkipped(Rest[0].At.Begin) ? 1 : addMacro(Rest));
    for (Rest = itemsIn(Outline.Tokens, Whole);
         isa<FunctionDecl>(Scope) && !Rest.empty(); Rest = Rest.drop_front())
      noteQuoting(Rest);
    llvm::sort(Found.Unseen, [](const UnseenCode &A, const UnseenCode &B) {
      return A.At.Begin < B.At.Begin;
    });
    return std::move(Found);
  }

private:
  bool isSkipped(unsigned Offset) const {
    return llvm::any_of(Skipped,
                        [&](Span Each) { return Each.contains(Offset); });
  }

  bool isCompiled(Span Text) const {
    auto First = Compiled.lower_bound(Text.Begin);
    return First != Compiled.end() && *First < Text.End;
  }

  SourceLocation locationOf(unsigned Offset) const {
    return SM.getComposedLoc(Found.File, Offset);
  }

  UnseenCode summarize(UnseenCode::Kind Is, Span At,
                       ArrayRef<RawToken> Tokens) const {
    UnseenCode Code{Is, At};
    summarizeTokens(Tokens, Buffer.slice(At.Begin, At.End), Scope, Files, Code);
    return Code;
  }

  void addConditional(const Conditional &Text) {
    Found.Optional.push_back(Text.At);
    for (Span Branch : Text.Branches) {
      ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Branch);
      bool Includes = !itemsIn(Outline.Includes, Branch).empty();
      if ((Tokens.empty() && !Includes) || isCompiled(Branch))
        continue;
      Skipped.push_back(Branch);
      Found.Unseen.push_back(summarize(
          UnseenCode::Kind::InactiveBranch, Branch,
          expandAllVariants(Tokens, locationOf(Branch.Begin), Files)));
      Found.Unseen.back().Includes = Includes;
      Found.Unseen.back().Acts |= Includes;
    }
  }

  /// An OpenMP or OpenACC pragma may write every variable that it names.
  void addPragma(const DirectiveText &Text) {
    assert(!Text.Tokens.empty() && "the outline omits empty pragmas");
    if (!llvm::is_contained({"acc", "omp"}, Text.Tokens[0].Text) ||
        !Whole.contains(Text.At))
      return;
    UnseenCode Code{UnseenCode::Kind::Pragma, Text.At};
    for (const RawToken &Each : Text.Tokens)
      if (Each.Kind == tok::raw_identifier) {
        Code.Names[Each.Text] = UnseenCode::Access::Write;
        Code.NamesInMacros.insert(Each.Text);
      }
    Code.Acts = true;
    Found.Optional.push_back(Text.At);
    Found.Unseen.push_back(std::move(Code));
  }

  /// Whether the macro \p Use is a statement. A specifier, in contrast, is on
  /// the same line as its declaration.
  bool isInStatementPosition(ArrayRef<RawToken> Use) const {
    const RawToken *Next = Use.end();
    if (Use.begin() == Outline.Tokens.data() ||
        Next == Outline.Tokens.data() + Outline.Tokens.size())
      return false;
    const RawToken &Previous = Use.begin()[-1];
    if (!llvm::is_contained({")", ":", ";", "do", "else", "{", "}"},
                            Previous.Text) &&
        !Buffer.slice(Previous.At.End, Use[0].At.Begin).contains('\n'))
      return false;
    return Next->Kind == tok::semi || Next->Kind == tok::r_brace ||
           Use.size() > 1 ||
           Buffer.slice(Use.back().At.End, Next->At.Begin).contains('\n');
  }

  void noteQuoting(ArrayRef<RawToken> Tokens) {
    if (Tokens.size() < 2 || Tokens[1].Kind != tok::l_paren ||
        namesAssertion(Tokens[0].Text))
      return;
    unsigned Begin = Tokens[0].At.Begin;
    MacroVariants Use = variantsOfUse(Tokens, locationOf(Begin), Files);
    if (Use.Quotes && (Use.MayDiffer || isSkipped(Begin)))
      Found.Quoted.push_back({Begin, Tokens[Use.Length - 1].At.End});
  }

  /// Handles the macro use, if any, at the start of \p Tokens, and returns how
  /// many tokens to skip.
  size_t addMacro(ArrayRef<RawToken> Tokens) {
    MacroVariants Use =
        variantsOfUse(Tokens, locationOf(Tokens[0].At.Begin), Files);
    if (!Use.Length)
      return 1;
    Span At{Tokens[0].At.Begin, Tokens[Use.Length - 1].At.End};
    UnseenCode Code = summarize(UnseenCode::Kind::Macro, At, Use.Tokens);
    bool IsEmpty = !isCompiled(At);
    Code.IsStatement =
        IsEmpty && isInStatementPosition(Tokens.take_front(Use.Length));
    // Elsewhere, an empty macro may be a part of an expression, or `try`.
    bool HidesCode =
        IsEmpty && Use.IsEmpty && Use.IsOpenEnded && hasCode(Use.Tokens);
    bool Matters =
        (!Code.isInert() && (!IsEmpty || Code.IsStatement)) ||
        (HidesCode && !(Code.IsStatement && Tokens.size() > Use.Length &&
                        Tokens[Use.Length].Kind == tok::semi));
    if (Matters || (Use.MayDiffer && !IsEmpty))
      Found.Optional.push_back(At);
    if (Matters)
      Found.Unseen.push_back(std::move(Code));
    return Use.Length;
  }

  const DeclContext *Scope;
  Preprocessing &Files;
  const SourceManager &SM;
  Variants Found;
  const FileOutline &Outline;
  StringRef Buffer;
  Span Whole;
  /// The offsets at which nodes of the AST have a token.
  std::set<unsigned> Compiled;
  std::vector<Span> Skipped;
};

} // namespace

/// An instantiation lacks the arm of an `if constexpr` that this configuration
/// discards. So the effects of both arms are added as unseen code at the `if`.
static void addDiscardedArms(const FunctionDecl *F, Variants &Found,
                             Configurations &Configs) {
  Preprocessing &Files = Configs.Files;
  const SourceManager &SM = Files.SM;
  forEachNode(F->getBody(), [&](const Stmt *S) {
    const auto *If = dyn_cast<IfStmt>(S);
    if (!If || !If->isConstexpr() ||
        !namesVaryingConstant(If->getCond()->getSourceRange(), F, Configs))
      return;
    Span Arms =
        spanOf({If->getThen()->getBeginLoc(), If->getEndLoc()}, Found.File, SM);
    UnseenCode Code{UnseenCode::Kind::Macro,
                    spanOf(If->getIfLoc(), Found.File, SM)};
    summarizeTokens(
        expandAllVariants(itemsIn(Files.outlineOf(Found.File).Tokens, Arms),
                          SM.getExpansionLoc(If->getIfLoc()), Files),
        "", F, Files, Code);
    // A rewrite of F itself sees both arms.
    Code.Declares = Code.Returns = Code.ReturnsInMacro = Code.Jumps = false;
    Code.NamesInMacros.clear();
    auto Place =
        llvm::partition_point(Found.Unseen, [&](const UnseenCode &Each) {
          return Each.At.Begin < Code.At.Begin;
        });
    Found.Unseen.insert(Place, std::move(Code));
  });
}

const Variants &Configurations::of(const FunctionDecl *F) {
  static const Variants None;
  if (const FunctionDecl *Pattern = F->getTemplateInstantiationPattern())
    F = Pattern;
  const Stmt *Body = F->getBody(F);
  // The standard library behaves the same in all its configurations.
  if (!Body || F->isDefaulted() || isInStandardLibrary(F))
    return None;
  auto [Entry, IsNew] = Functions.try_emplace(Body->getBeginLoc());
  if (!IsNew)
    return Entry->second;
  // Only a constructor has code between its parameters and its body.
  FunctionTypeLoc Signature = F->getFunctionTypeLoc();
  SourceLocation Start = isa<CXXConstructorDecl>(F) && Signature
                             ? Signature.getRParenLoc()
                             : Body->getBeginLoc();
  Scanner Text({Start, Body->getEndLoc()}, F, Files);
  auto Note = [&](const Stmt *S) {
    Text.noteCompiled(S->getBeginLoc());
    Text.noteCompiled(S->getEndLoc());
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      for (const Decl *D : Declaration->decls())
        Text.noteCompiled(D->getLocation());
  };
  forEachNode(Body, Note);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Each : Constructor->inits())
      if (Each->isWritten())
        forEachNode(Each->getInit(), Note);
  Entry->second = Text.scan();
  if (F->isTemplated() && !isInSystemHeader(F))
    addDiscardedArms(F, Entry->second, *this);
  return Entry->second;
}

SmallVector<const UnseenCode *, 2>
Configurations::unseenIn(SourceRange Range, const FunctionDecl *F) {
  const Variants &All = of(F);
  SmallVector<const UnseenCode *, 2> Found;
  if (All.Unseen.empty() || Range.isInvalid())
    return Found;
  Span Text = spanOf(Range, All.File, Files.SM);
  for (const UnseenCode &Each : All.Unseen)
    if (Each.At.overlaps(Text))
      Found.push_back(&Each);
  return Found;
}

bool Configurations::mayBeRedefined(const NamedDecl *D) {
  auto Alternatives = alternativesOf(D, Files);
  if (!Alternatives || !Alternatives->empty())
    return true;
  // Another branch may make it a macro.
  return !isInSystemHeader(D) && !nameOf(D).empty() &&
         Files.definesMacro(nameOf(D));
}

bool Configurations::mayHaveOtherResult(const FunctionDecl *F) {
  FileID File = Files.SM.getDecomposedExpansionLoc(F->getLocation()).first;
  auto TypeIn = [&](ArrayRef<RawToken> Head) {
    SmallVector<StringRef, 4> Words;
    for (const RawToken &Each : withoutAttributes(Head))
      if (!llvm::is_contained(
              {"const", "constexpr", "extern", "inline", "static"}, Each.Text))
        Words.push_back(Each.Text);
    return Words;
  };
  ArrayRef<RawToken> Own =
      itemsIn(Files.outlineOf(File).Tokens,
              spanOf(F->getReturnTypeSourceRange(), File, Files.SM));
  auto Alternatives = alternativesOf(F, Files);
  return Alternatives &&
         llvm::any_of(*Alternatives, [&](const AlternativeDecl &Each) {
           return !Each.Head.empty() && TypeIn(Each.Head) != TypeIn(Own);
         });
}

bool Configurations::mayBeReference(QualType T) {
  auto HasReference = [](const AlternativeDecl &Each) {
    return hasKind(Each.Tokens, tok::amp) || hasKind(Each.Tokens, tok::ampamp);
  };
  for (; const auto *Alias = T->getAs<TypedefType>(); T = Alias->desugar())
    if (auto Alternatives = alternativesOf(Alias->getDecl(), Files);
        Alternatives &&
        llvm::any_of(*Alternatives, [&](const AlternativeDecl &Each) {
          return !Each.Head.empty() &&
                 HasReference(Each) != T->isReferenceType();
        }))
      return true;
  return false;
}

bool Configurations::mayBeMember(StringRef Name, const CXXRecordDecl *Class) {
  if (!Class || !(Class = Class->getDefinition()) || isInSystemHeader(Class))
    return false;
  FileID File = Files.SM.getDecomposedExpansionLoc(Class->getLocation()).first;
  const FileOutline &Outline = Files.outlineOf(File);
  Span Members = spanOf(Class->getBraceRange(), File, Files.SM);
  ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Members);
  int Depth = 0;
  for (auto [Each, Next] :
       llvm::zip(Tokens, Tokens.drop_front(!Tokens.empty())))
    if ((Depth += nestingOf(Each.Kind)) == 1 && Each.Text == Name &&
        llvm::is_contained({";", "=", "(", "[", "{", ",", ":"}, Next.Text) &&
        llvm::any_of(itemsIn(Outline.Conditionals, Members),
                     [&](const Conditional &Around) {
                       return Around.At.contains(Each.At);
                     }))
      return true;
  return llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
    return mayBeMember(Name, Base.getType()->getAsCXXRecordDecl());
  });
}

bool Configurations::mayBeSeparated(const Decl *A, const Decl *B) {
  // Two headers may be included under different conditions and yet belong
  // together, so only their own conditionals count.
  auto BranchOf = [&](const Decl *D) {
    SourceLocation Own = Files.SM.getExpansionLoc(D->getLocation());
    SourceLocation Branch = Files.branchAround(Own);
    bool IsLocal =
        Branch.isValid() && Files.SM.isWrittenInSameFile(Branch, Own);
    return IsLocal ? Branch : SourceLocation();
  };
  return BranchOf(A) != BranchOf(B);
}

Variation Configurations::variationOf(const TypedefNameDecl *Alias) {
  auto IsScalarWord = [&](const RawToken &Each) {
    const IdentifierInfo *Id = Files.identifier(Each.Text);
    return Each.Kind != tok::raw_identifier
               ? Each.Kind != tok::l_brace && Each.Kind != tok::amp
               : Each.Text == nameOf(Alias) || Each.Text == "std" ||
                     (Each.Text.ends_with("_t") && Each.Text.contains("int")) ||
                     Each.Text == "size_t" ||
                     (Id && Id->isKeyword(Files.PP.getLangOpts()));
  };
  if (isInSystemHeader(Alias))
    return Variation::None;
  QualType Meaning = Alias->getUnderlyingType();
  if (mayNameOtherClass(Alias->getTypeSourceInfo(), Alias->getDeclContext(),
                        *this))
    return Variation::Any;
  auto Alternatives = alternativesOf(Alias, Files);
  if (!Alternatives)
    return Variation::Any;
  for (const AlternativeDecl &Each : *Alternatives)
    if (!llvm::all_of(Each.Tokens, IsScalarWord))
      return Variation::Any;
  if (!Alternatives->empty())
    return Variation::OtherScalar;
  if (!isNamedByVaryingMacro(Alias->getTypeSourceInfo(), Files) ||
      Meaning->isPointerType())
    return Variation::None;
  return Meaning->isScalarType() ? Variation::OtherScalar : Variation::Any;
}

/// Whether \p Class has unseen code outside its methods and nested types.
static bool hasUnseenMembers(const CXXRecordDecl *Class, Preprocessing &Files) {
  if (Class->getBraceRange().isInvalid())
    return false;
  Scanner Text({Class->getLocation(), Class->getBraceRange().getEnd()}, Class,
               Files);
  for (const Decl *Member : Class->decls()) {
    if (Member->isImplicit())
      continue;
    Text.noteCompiled(Member->getLocation());
    if (!isa<FieldDecl>(Member))
      Text.skip(Member->getSourceRange());
  }
  for (const CXXBaseSpecifier &Base : Class->bases())
    Text.noteCompiled(Base.getBaseTypeLoc());
  return !Text.scan().Unseen.empty();
}

Variation Configurations::variationOf(const CXXRecordDecl *Class) {
  const CXXRecordDecl *Written = Class->getTemplateInstantiationPattern();
  Written = Written ? Written->getDefinition() : Class;
  if (!Classes.try_emplace(Class, Variation::None).second)
    return Classes.lookup(Class);
  bool Varies = mayBeRedefined(Written) || hasUnseenMembers(Written, Files);
  for (const FieldDecl *Field : Class->fields())
    Varies |= variationOf(Field->getType()) == Variation::Any ||
              mayNameOtherClass(Field->getTypeSourceInfo(), Written, *this);
  for (const CXXBaseSpecifier &Base : Class->bases())
    Varies |= variationOf(Base.getType()) == Variation::Any ||
              mayNameOtherClass(Base.getTypeSourceInfo(), Written, *this);
  return Classes[Class] = Varies ? Variation::Any : Variation::None;
}

Variation Configurations::variationOf(QualType T) {
  Variation Most = Variation::None;
  for (; const auto *Alias = T->getAs<TypedefType>(); T = Alias->desugar())
    Most = std::max(Most, variationOf(Alias->getDecl()));
  if (const ArrayType *Array = T->getAsArrayTypeUnsafe())
    return std::max(Most, variationOf(Array->getElementType()));
  const CXXRecordDecl *Class = classDefinition(T);
  if (!Class || Class->isLambda())
    return Most;
  if (!isInSystemHeader(Class))
    return std::max(Most, variationOf(Class));
  for (QualType Part : typeArguments(T))
    if (variationOf(Part) == Variation::Any)
      return Variation::Any;
  return Most;
}

} // namespace clang::unrecurse
