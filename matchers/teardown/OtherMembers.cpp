// Finds members and links that another configuration may declare differently.
#include "matchers/preprocessor/MacroVariants.h"
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// Whether a declaration with \p Keyword first declares no object of a class.
static bool startsPlainDeclaration(StringRef Keyword) {
  return llvm::is_contained({"bool", "char", "double", "enum", "explicit",
                             "float", "friend", "int", "long", "short",
                             "signed", "static", "typedef", "unsigned", "using",
                             "void"},
                            Keyword);
}

/// Whether the declarations in \p Tokens may add to what a destructor does.
static bool mayDeclareObject(ArrayRef<RawToken> Tokens,
                             const Preprocessing &Files) {
  int Depth = 0;
  bool IsPlain = false;
  StringRef Previous;
  for (const RawToken &Each : Tokens) {
    Depth += llvm::is_contained({"(", "[", "{"}, Each.Text) -
             llvm::is_contained({")", "]", "}"}, Each.Text);
    if (std::exchange(Previous, Each.Text) == "operator" &&
        Each.Text == "delete")
      return true;
    if (Depth > 0)
      continue;
    if (Each.Kind == tok::semi || Each.Kind == tok::r_brace)
      IsPlain = false;
    if (IsPlain || Each.Kind != tok::raw_identifier)
      continue;
    const IdentifierInfo *Id = Files.identifier(Each.Text);
    if (!Each.Text.starts_with("__") &&
        !(Id && Id->isKeyword(Files.PP.getLangOpts())))
      return true;
    IsPlain = startsPlainDeclaration(Each.Text);
  }
  return false;
}

namespace {

/// The text of a class from its name on, without its functions and types.
class MemberText {
public:
  MemberText(const CXXRecordDecl *Class, Preprocessing &Files)
      : Class(Class), Files(Files), SM(Files.PP.getSourceManager()),
        File(SM.getFileID(SM.getExpansionLoc(Class->getEndLoc()))),
        Outline(Files.outlineOf(File)),
        Whole(spanOf({Class->getLocation(), Class->getEndLoc()}, File, SM)) {}

  /// Invalid if all configurations have the same objects in the class.
  SourceLocation findVariation() const {
    for (const Conditional &Each : itemsIn(Outline.Conditionals, Whole))
      for (Span Branch : Each.Branches)
        if (!isInOtherMember(Each.At.Begin) && addsObject(Branch))
          return locationOf(Each.At.Begin);
    ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Whole);
    for (size_t I = 1; I < Tokens.size(); ++I)
      if ((I == 1 ||
           llvm::is_contained({":", ";", "{", "}"}, Tokens[I - 1].Text)) &&
          !isInOtherMember(Tokens[I].At.Begin) &&
          startsWithVaryingMacro(Tokens.drop_front(I)))
        return locationOf(Tokens[I].At.Begin);
    return {};
  }

private:
  SourceLocation locationOf(unsigned Offset) const {
    return SM.getComposedLoc(File, Offset);
  }

  bool isIn(SourceLocation Where, Span Text) const {
    return Text.contains(spanOf(Where, File, SM).Begin);
  }

  bool isInOtherMember(unsigned Offset) const {
    return llvm::any_of(Class->decls(), [&](const Decl *D) {
      return !D->isImplicit() && !isa<FieldDecl>(D) &&
             spanOf(D->getSourceRange(), File, SM).contains(Offset);
    });
  }

  bool isCompiled(Span Text) const {
    return llvm::any_of(
               Class->decls(),
               [&](const Decl *D) { return isIn(D->getLocation(), Text); }) ||
           llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
             return isIn(Base.getEndLoc(), Text);
           });
  }

  bool addsObject(Span Branch) const {
    return !isCompiled(Branch) &&
           mayDeclareObject(expandAllVariants(itemsIn(Outline.Tokens, Branch),
                                              locationOf(Branch.Begin), Files),
                            Files);
  }

  bool startsWithVaryingMacro(ArrayRef<RawToken> Tokens) const {
    MacroVariants Use =
        variantsOfUse(Tokens, locationOf(Tokens[0].At.Begin), Files);
    if (!Use.Length || Use.Tokens.empty())
      return false;
    Span Text{Tokens[0].At.Begin, Tokens[Use.Length - 1].At.End};
    // A member that only this configuration has decides the special members.
    return mayDeclareObject(Use.Tokens, Files) ||
           llvm::any_of(Class->fields(), [&](const FieldDecl *Field) {
             return !Field->getType()->isScalarType() &&
                    isIn(Field->getLocation(), Text);
           });
  }

  const CXXRecordDecl *Class;
  Preprocessing &Files;
  const SourceManager &SM;
  FileID File;
  const FileOutline &Outline;
  Span Whole;
};

} // namespace

/// An alias of an owner or a pointer in \p Link that has another definition.
static const NamedDecl *findVaryingAlias(QualType Link,
                                         Configurations &Configs) {
  SmallVector<QualType> Worklist{Link};
  while (!Worklist.empty()) {
    QualType T = Worklist.pop_back_val();
    const NamedDecl *Alias = nullptr;
    if (const auto *Named = dyn_cast<TypedefType>(T)) {
      Alias = Named->getDecl();
    } else if (const auto *Array = dyn_cast<ArrayType>(T)) {
      Worklist.push_back(Array->getElementType());
    } else if (const auto *Template = dyn_cast<TemplateSpecializationType>(T)) {
      if (Template->isTypeAlias())
        Alias = Template->getTemplateName().getAsTemplateDecl();
      for (const TemplateArgument &Each : Template->template_arguments())
        if (Each.getKind() == TemplateArgument::Type)
          Worklist.push_back(Each.getAsType());
    }
    if (Alias && !T->isArithmeticType() && Configs.mayBeRedefined(Alias))
      return Alias;
    if (QualType Next = T->getLocallyUnqualifiedSingleStepDesugaredType();
        Next.getTypePtr() != T.getTypePtr())
      Worklist.push_back(Next);
  }
  return nullptr;
}

void checkOtherMembers(const CXXRecordDecl *Class,
                       ArrayRef<const FieldDecl *> Links,
                       const TeardownContext &S, Verdict &Outcome) {
  for (const FieldDecl *Link : Links)
    if (const NamedDecl *Alias =
            findVaryingAlias(Link->getType(), S.Usage.Configs))
      Outcome.refuse(Link->getLocation(),
                     "another configuration may define '" + Alias->getName() +
                         "' differently, and need another rewrite",
                     "give the link one type in all configurations");
  if (S.TheUnit.Assume.PlainValues)
    return;
  if (SourceLocation Where =
          MemberText(Class, S.Usage.Configs.Files).findVariation();
      Where.isValid())
    Outcome.refuse(Where,
                   "another configuration may have other members or bases "
                   "here, and need another rewrite",
                   "move what varies into a member that all configurations "
                   "have");
}

} // namespace clang::unrecurse
