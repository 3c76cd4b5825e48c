#include "matchers/configurations/Configurations.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/AlternativeDecls.h"
#include "matchers/configurations/VaryingTypes.h"
#include "matchers/preprocessor/MacroVariants.h"
#include "clang/Basic/SourceManager.h"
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

/// Finds the unseen code in a stretch of one file.
class Scanner {
public:
  Scanner(FileID File, const DeclContext *Scope, Preprocessing &Files)
      : Scope(Scope), Files(Files), SM(Files.PP.getSourceManager()),
        Outline(Files.outlineOf(File)), Buffer(SM.getBufferData(File)) {
    Found.File = File;
  }

  void noteCompiled(SourceLocation Where) {
    if (Where.isValid())
      Compiled.insert(spanOf(Where, Found.File, SM).Begin);
  }

  Variants scan(Span Whole) {
    for (const Conditional &Each : itemsIn(Outline.Conditionals, Whole))
      if (!isSkipped(Each.At.Begin))
        addConditional(Each);
    for (const Pragma &Each : itemsIn(Outline.Pragmas, Whole))
      addPragma(Each, Whole);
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

  std::vector<Span> Skipped;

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

  /// Its clauses name variables, which it may write.
  void addPragma(const Pragma &Text, Span Whole) {
    if (!llvm::is_contained({"acc", "omp"}, Text.Tokens[0].Text) ||
        !Whole.contains(Text.At))
      return;
    UnseenCode Code{UnseenCode::Kind::Pragma, Text.At};
    for (const RawToken &Each : Text.Tokens)
      if (Each.Kind == tok::raw_identifier) {
        Code.Names[Each.Text] = UnseenCode::Access::Write;
        Code.HiddenNames.insert(Each.Text);
      }
    Code.Acts = true;
    Found.Optional.push_back(Text.At);
    Found.Unseen.push_back(std::move(Code));
  }

  /// As opposed to a specifier, which stands on the line of its declaration.
  bool standsAsStatement(ArrayRef<RawToken> Use) const {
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

  /// Returns how many of \p Tokens it has dealt with.
  size_t addMacro(ArrayRef<RawToken> Tokens) {
    MacroVariants Use =
        variantsOfUse(Tokens, locationOf(Tokens[0].At.Begin), Files);
    if (!Use.Length)
      return 1;
    Span At{Tokens[0].At.Begin, Tokens[Use.Length - 1].At.End};
    UnseenCode Code = summarize(UnseenCode::Kind::Macro, At, Use.Tokens);
    bool IsEmpty = !isCompiled(At);
    Code.IsStatement =
        IsEmpty && standsAsStatement(Tokens.take_front(Use.Length));
    // An empty macro may stand for a part of an expression, or for `try`.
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
  const FileOutline &Outline;
  StringRef Buffer;
  /// The offsets at which nodes of the AST have a token.
  std::set<unsigned> Compiled;
  Variants Found;
};

} // namespace

Variants Configurations::scan(SourceRange Range, const DeclContext *Scope,
                              ArrayRef<SourceLocation> Compiled,
                              ArrayRef<SourceRange> Skipped) {
  const SourceManager &SM = Files.PP.getSourceManager();
  FileID File = SM.getFileID(SM.getExpansionLoc(Range.getEnd()));
  Scanner Text(File, Scope, Files);
  for (SourceLocation Where : Compiled)
    Text.noteCompiled(Where);
  for (SourceRange Each : Skipped)
    Text.Skipped.push_back(spanOf(Each, File, SM));
  return Text.scan(spanOf(Range, File, SM));
}

/// An instantiation lacks the arm of an `if constexpr` that the configuration
/// discards, so what either arm may do is added at the statement's keyword.
static void addDiscardedArms(const FunctionDecl *F, Variants &Found,
                             Configurations &Configs) {
  Preprocessing &Files = Configs.Files;
  const SourceManager &SM = Files.PP.getSourceManager();
  walk(F->getBody(), [&](const Stmt *S) {
    const auto *If = dyn_cast<IfStmt>(S);
    if (!If || !If->isConstexpr() ||
        !namesVaryingConstant(If->getCond()->getSourceRange(), F, Configs))
      return true;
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
    Code.HiddenNames.clear();
    auto Place =
        llvm::partition_point(Found.Unseen, [&](const UnseenCode &Each) {
          return Each.At.Begin < Code.At.Begin;
        });
    Found.Unseen.insert(Place, std::move(Code));
    return true;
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
  std::vector<SourceLocation> Compiled;
  auto Note = [&](const Stmt *S) {
    Compiled.push_back(S->getBeginLoc());
    Compiled.push_back(S->getEndLoc());
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      for (const Decl *D : Declaration->decls())
        Compiled.push_back(D->getLocation());
    return true;
  };
  walk(Body, Note);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Each : Constructor->inits())
      if (Each->isWritten())
        walk(Each->getInit(), Note);
  // What stands between the parameters and the body is no statement.
  FunctionTypeLoc Signature = F->getFunctionTypeLoc();
  SourceLocation Start = isa<CXXConstructorDecl>(F) && Signature
                             ? Signature.getRParenLoc()
                             : Body->getBeginLoc();
  Entry->second = scan({Start, Body->getEndLoc()}, F, Compiled);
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
  Span Text = spanOf(Range, All.File, Files.PP.getSourceManager());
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
  const SourceManager &SM = Files.PP.getSourceManager();
  FileID File = SM.getDecomposedExpansionLoc(F->getLocation()).first;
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
              spanOf(F->getReturnTypeSourceRange(), File, SM));
  auto Alternatives = alternativesOf(F, Files);
  return Alternatives &&
         llvm::any_of(*Alternatives, [&](const AlternativeDecl &Each) {
           return !Each.Head.empty() && TypeIn(Each.Head) != TypeIn(Own);
         });
}

bool Configurations::mayBeReference(QualType T) {
  auto HasReference = [](const AlternativeDecl &Each) {
    return llvm::any_of(Each.Tokens, [](const RawToken &Part) {
      return Part.Kind == tok::amp || Part.Kind == tok::ampamp;
    });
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
  const SourceManager &SM = Files.PP.getSourceManager();
  FileID File = SM.getDecomposedExpansionLoc(Class->getLocation()).first;
  const FileOutline &Outline = Files.outlineOf(File);
  Span Members = spanOf(Class->getBraceRange(), File, SM);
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
  const SourceManager &SM = Files.PP.getSourceManager();
  // Two headers may be included under different conditions and yet belong
  // together, so only their own conditionals count.
  auto BranchOf = [&](const Decl *D) {
    SourceLocation Branch = Files.branchAround(D->getLocation());
    return Branch.isValid() && SM.isWrittenInSameFile(
                                   Branch, SM.getExpansionLoc(D->getLocation()))
               ? Branch
               : SourceLocation();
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
  if (Alternatives && Alternatives->empty()) {
    if (!isNamedByVaryingMacro(Alias->getTypeSourceInfo()->getTypeLoc(),
                               Files) ||
        Meaning->isPointerType())
      return Variation::None;
    return Meaning->isScalarType() ? Variation::OtherScalar : Variation::Any;
  }
  return Alternatives &&
                 llvm::all_of(*Alternatives,
                              [&](const AlternativeDecl &Each) {
                                return llvm::all_of(Each.Tokens, IsScalarWord);
                              })
             ? Variation::OtherScalar
             : Variation::Any;
}

Variation Configurations::variationOf(const CXXRecordDecl *Class) {
  const CXXRecordDecl *Written = Class->getTemplateInstantiationPattern();
  Written = Written ? Written->getDefinition() : Class;
  if (!Classes.try_emplace(Class, Variation::None).second)
    return Classes.lookup(Class);
  std::vector<SourceLocation> Compiled;
  std::vector<SourceRange> Skipped;
  for (const Decl *Member : Written->decls()) {
    if (Member->isImplicit())
      continue;
    Compiled.push_back(Member->getLocation());
    if (!isa<FieldDecl>(Member))
      Skipped.push_back(Member->getSourceRange());
  }
  for (const CXXBaseSpecifier &Base : Written->bases())
    Compiled.push_back(Base.getBaseTypeLoc());
  bool Varies =
      mayBeRedefined(Written) ||
      (Written->getBraceRange().isValid() &&
       !scan({Written->getLocation(), Written->getBraceRange().getEnd()},
             Written, Compiled, Skipped)
            .Unseen.empty());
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
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || !(Class = Class->getDefinition()) || Class->isLambda())
    return Most;
  if (!isInSystemHeader(Class))
    return std::max(Most, variationOf(Class));
  for (QualType Part : typeArguments(T))
    if (variationOf(Part) == Variation::Any)
      return Variation::Any;
  return Most;
}

} // namespace clang::unrecurse
