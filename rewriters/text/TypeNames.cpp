#include "rewriters/text/TypeNames.h"
#include "matchers/ast/NameHiding.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "rewriters/text/Naming.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

std::string supportName(const DeclContext *Scope, StringRef Name) {
  ASTContext &Ctx = Scope->getParentASTContext();
  IdentifierInfo &Ours = Ctx.Idents.get("unrecurse");
  bool Hidden = isHidden(&Ours, nullptr, Ctx.getTranslationUnitDecl(), Scope);
  return ((Hidden ? "::" : "") + Ours.getName() + "::" + Name).str();
}

std::string referenceSuffix(QualType T) {
  return T->isLValueReferenceType() ? "&" : T->isReferenceType() ? "&&" : "";
}

TypeNames::TypeNames(const Function &F, const Layout &Style,
                     const TargetLanguage &Lang)
    : F(F), Style(Style), Lang(Lang) {
  for (const ParmVarDecl *Parameter : F.decl()->parameters())
    VariableNames.insert(nameOf(Parameter));
  for (auto [Var, In] : localsIn(F.body()))
    VariableNames.insert(nameOf(Var));
}

bool TypeNames::mentionsVariable(StringRef Text) const {
  SmallVector<StringRef, 8> Words;
  llvm::SplitString(Text, Words, " <>,:*&");
  return llvm::any_of(Words, [&](auto W) { return VariableNames.contains(W); });
}

static std::string withKeyword(const TagDecl *Tag) {
  return (Tag->getKindName() + " " + nameOf(Tag)).str();
}

std::string TypeNames::ownClass() const {
  const CXXRecordDecl *Class = cast<CXXMethodDecl>(F.decl())->getParent();
  return VariableNames.contains(nameOf(Class)) ? withKeyword(Class)
                                               : nameOf(Class).str();
}

std::string TypeNames::join(StringRef Type, StringRef Declarator) const {
  if (Declarator.empty() ||
      (Declarator.starts_with("[") && !Type.ends_with("auto")))
    return (Type + Declarator).str();
  StringRef Stars = Declarator.take_front(Declarator.find_first_not_of("*&"));
  StringRef Rest = Declarator.drop_front(Stars.size());
  if (Style.StarWithType)
    return (Type + Stars + (Rest.empty() ? "" : " ") + Rest).str();
  bool Tight = Type.ends_with("*") || Type.ends_with("&");
  return (Type + (Tight ? "" : " ") + Declarator).str();
}

StringRef TypeNames::sourceText(SourceRange Range) const {
  return Lexer::getSourceText(CharSourceRange::getTokenRange(Range),
                              F.context().getSourceManager(),
                              F.context().getLangOpts());
}

Spelling TypeNames::textOf(SourceRange Range) const {
  StringRef Text = sourceText(Range);
  // These could name a local variable, define a type, or split a qualifier.
  if (Text.empty() || Text.find_first_of("({\n/") != StringRef::npos ||
      Text.ends_with("auto"))
    return std::nullopt;
  return Text.str();
}

Spelling TypeNames::spell(QualType T, std::string Declarator,
                          const VarDecl *Written) const {
  const TypeSourceInfo *Info = Written ? Written->getTypeSourceInfo() : nullptr;
  TypeLoc Words;
  if (Info && !Info->getType()->getContainedDeducedType() &&
      isSameUnqualified(Info->getType().getNonReferenceType(), T))
    Words = Info->getTypeLoc().getUnqualifiedLoc();
  if (Words && Words.getAs<ReferenceTypeLoc>())
    Words = Words.getNextTypeLoc();
  // A parameter that is written as an array points at the written element.
  if (Info && T->isPointerType() && isa<ParmVarDecl>(Written) &&
      !T.hasQualifiers())
    if (auto Array = Info->getTypeLoc().getAs<ArrayTypeLoc>();
        Array && Array.getElementLoc().getType()->isArrayType())
      return spell(Array.getElementLoc().getType(), "*" + Declarator,
                   Array.getElementLoc());
  return spell(T, std::move(Declarator), Words);
}

static std::string bindTighter(const std::string &Declarator) {
  return StringRef(Declarator).find_first_of("*&") == 0 ? "(" + Declarator + ")"
                                                        : Declarator;
}

/// Prefers the \p Written bound. Its value is used only if no other
/// configuration can change it.
Spelling TypeNames::boundOf(const ArrayType *Array, const Expr *Written) const {
  if (Written && Written->isValueDependent())
    return textOf(Written->getSourceRange());
  if (Written && meansTheSameAtTop(Written))
    if (StringRef Text = sourceText(Written->getSourceRange());
        !Text.empty() && Text.find_first_of("{\n") == StringRef::npos)
      return Text.str();
  const auto *Fixed = dyn_cast<ConstantArrayType>(Array);
  if (!Fixed || (Written && namesVaryingConstant(Written->getSourceRange(),
                                                 F.decl(), F.unit().Configs)))
    return std::nullopt;
  return std::to_string(Fixed->getZExtSize());
}

Spelling TypeNames::spell(QualType T, std::string Declarator,
                          TypeLoc Written) const {
  const ASTContext &Ctx = F.context();
  const Type *Node = T.getTypePtr();
  if (Written)
    Written = Written.getUnqualifiedLoc();
  // The `const` of a typedef cannot be left out of its name.
  if (Written &&
      (Written.getTypePtr()->getTypeClass() != Node->getTypeClass() ||
       (isa<TypedefType>(Node) && Written.getType().isConstQualified() &&
        !T.isConstQualified())))
    Written = {};
  TypeLoc Inner = Written ? Written.getNextTypeLoc() : TypeLoc();
  std::string Qualifiers =
      T.getLocalQualifiers().getAsString(Ctx.getPrintingPolicy());
  if (!Qualifiers.empty())
    Qualifiers += " ";
  std::string Pointer = StringRef(Qualifiers + Declarator).rtrim().str();
  if (isa<PointerType, ReferenceType>(Node)) {
    std::string Star = T->isReferenceType() ? referenceSuffix(T) : "*";
    return spell(Node->getPointeeType(), Star + Pointer, Inner);
  }
  if (const auto *Array = dyn_cast<ArrayType>(Node)) {
    Spelling Count =
        boundOf(Array, Written ? Written.castAs<ArrayTypeLoc>().getSizeExpr()
                               : nullptr);
    if (isa<IncompleteArrayType>(Array) && Declarator.empty())
      Count = "";
    return !Count ? Count
                  : spell(Ctx.getQualifiedType(Array->getElementType(),
                                               T.getLocalQualifiers()),
                          bindTighter(Declarator) + "[" + *Count + "]", Inner);
  }
  if (isa<FunctionType, MemberPointerType>(Node)) {
    const auto *Member = dyn_cast<MemberPointerType>(Node);
    Spelling Parts = Member
                         ? spellMemberPointer(Member, Pointer)
                         : spellFunction(cast<FunctionType>(Node), Declarator);
    if (Parts || !Node->isDependentType())
      return Parts;
    std::string Text;
    llvm::raw_string_ostream Out(Text);
    // Clang puts the declarator of a function in parentheses itself.
    T.print(Out, Ctx.getPrintingPolicy(), Declarator);
    return Text;
  }
  Spelling Name = Written && !Inner && !isa<ComplexType>(Node)
                      ? textOf(Written.getSourceRange())
                      : std::nullopt;
  if (Name && (isa<BuiltinType>(Node) ? StringRef(*Name).contains("const")
                                      : mentionsVariable(*Name)))
    Name.reset();
  if (Name || (Name = nameOfType(Node)))
    return join(Qualifiers + *Name, Declarator);
  QualType Plainer = T.getSingleStepDesugaredType(Ctx);
  return Plainer == T ? std::nullopt
                      : spell(Plainer, std::move(Declarator), Inner);
}

Spelling TypeNames::spellFunction(const FunctionType *T,
                                  const std::string &Declarator) const {
  const auto *Prototype = dyn_cast<FunctionProtoType>(T);
  if (T->getCallConv() != CC_C && T->getCallConv() != CC_X86ThisCall)
    return std::nullopt;
  if (!Prototype)
    return spell(T->getReturnType(), bindTighter(Declarator) + "()");
  if (isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) ||
      Prototype->hasDependentExceptionSpec())
    return std::nullopt;
  SmallVector<std::string, 4> Parameters;
  for (QualType Each : Prototype->param_types()) {
    Spelling Part = spell(Each);
    if (!Part)
      return Part;
    Parameters.push_back(*Part);
  }
  if (Prototype->isVariadic())
    Parameters.push_back("...");
  else if (Parameters.empty() && Lang.needsExplicitParameters())
    Parameters.push_back("void");
  std::string Suffix = "(" + llvm::join(Parameters, ", ") + ")";
  if (Prototype->getMethodQuals())
    Suffix += " " + Prototype->getMethodQuals().getAsString();
  if (Prototype->getRefQualifier() != RQ_None)
    Suffix += Prototype->getRefQualifier() == RQ_LValue ? " &" : " &&";
  if (Lang.hasNoexceptInTypes() && Prototype->isNothrow())
    Suffix += " noexcept";
  return spell(T->getReturnType(), bindTighter(Declarator) + Suffix);
}

Spelling TypeNames::spellMemberPointer(const MemberPointerType *T,
                                       const std::string &Declarator) const {
  Spelling Class = T->isDependentType()
                       ? std::nullopt
                       : nameOfTag(T->getMostRecentCXXRecordDecl());
  // A leading `::` would continue the name of the member's type.
  if (!Class || StringRef(*Class).starts_with("::"))
    return std::nullopt;
  QualType Member = T->getPointeeType();
  std::string Pointer = *Class + "::*" + Declarator;
  bool HasSuffix = isa<FunctionType, ArrayType>(Member.IgnoreParens());
  return spell(Member, HasSuffix ? "(" + Pointer + ")" : Pointer);
}

Spelling TypeNames::nameOfType(const Type *T) const {
  if (const auto *Alias = dyn_cast<TypedefType>(T))
    return T->isDependentType() && F.canName(Alias->getDecl()) &&
                   !VariableNames.contains(nameOf(Alias->getDecl())) &&
                   Alias->getDecl()->getDeclContext()->Encloses(F.decl())
               ? nameOf(Alias->getDecl()).str()
               : nameOfTypedef(Alias->getDecl());
  if (const auto *Parameter = dyn_cast<TemplateTypeParmType>(T))
    return Parameter->getDecl() && !Parameter->getDecl()->isImplicit()
               ? Spelling(Parameter->getDecl()->getName())
               : std::nullopt;
  if (const auto *Tag = dyn_cast<TagType>(T))
    return nameOfTag(Tag->getDecl());
  if (const auto *Specialization = dyn_cast<TemplateSpecializationType>(T)) {
    const TemplateDecl *Template =
        Specialization->getTemplateName().getAsTemplateDecl();
    Spelling Name = Template ? qualified(Template) : std::nullopt;
    Spelling List = arguments(Specialization->template_arguments());
    return Name && List ? Spelling(*Name + *List) : std::nullopt;
  }
  if (T->isNullPtrType() && Lang.hasDecltype())
    return "decltype(nullptr)";
  if (isa<DependentNameType, ComplexType>(T) ||
      (isa<BuiltinType>(T) && !T->isDependentType()))
    return QualType(T, 0).getAsString(F.context().getPrintingPolicy());
  return std::nullopt;
}

Spelling TypeNames::nameOfTypedef(const TypedefNameDecl *Alias) const {
  StringRef Name = Alias->getName();
  bool LibraryDetail = isInSystemHeader(Alias) &&
                       Alias->getDeclContext()->isRecord() &&
                       !Name.ends_with("iterator");
  return LibraryDetail || Alias->getDeclContext()->isDependentContext()
             ? std::nullopt
             : qualified(Alias);
}

static ArrayRef<TemplateArgument>
withoutDefaults(const ClassTemplateSpecializationDecl *Class) {
  ArrayRef<TemplateArgument> All = Class->getTemplateArgs().asArray();
  const auto *Template = Class->getSpecializedTemplate()->getMostRecentDecl();
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  size_t Count = All.size();
  while (Count > 0 &&
         isSubstitutedDefaultArgument(Class->getASTContext(), All[Count - 1],
                                      Parameters->getParam(Count - 1), All,
                                      Parameters->getDepth()))
    --Count;
  return All.take_front(Count);
}

Spelling TypeNames::nameOfTag(const TagDecl *Tag) const {
  if (const TypedefNameDecl *Alias = Tag->getTypedefNameForAnonDecl())
    return qualified(Alias);
  Spelling Name = qualified(Tag);
  if (Name && Lang.needsTagKeywords())
    return Tag->getKindName().str() + " " + *Name;
  const auto *Specialization = dyn_cast<ClassTemplateSpecializationDecl>(Tag);
  if (!Name || !Specialization)
    return Name;
  Spelling List = arguments(withoutDefaults(Specialization));
  if (!List)
    return List;
  return *Name + *List == "std::basic_string<char>" ? "std::string"
                                                    : *Name + *List;
}

Spelling TypeNames::qualified(const NamedDecl *D) const {
  StringRef Name = nameOf(D);
  if (Name.empty() || (Name.starts_with("_") && isInSystemHeader(D)) ||
      !F.canName(D))
    return std::nullopt;
  const DeclContext *Scope = D->getDeclContext()->getRedeclContext();
  while (Scope->isInlineNamespace() ||
         (Scope->isNamespace() &&
          cast<NamespaceDecl>(Scope)->isAnonymousNamespace()))
    Scope = Scope->getParent()->getRedeclContext();
  // Local types and aliases move to the top, and so hide names there too.
  auto IsSameName = [&](const Decl *Local) {
    return isa<TypedefNameDecl, TagDecl, NamespaceAliasDecl>(Local) &&
           nameOf(cast<NamedDecl>(Local)) == Name;
  };
  bool Hidden =
      (VariableNames.contains(Name) && !isa<NamespaceDecl>(D)) ||
      (Scope->isFileContext() && llvm::any_of(F.decl()->decls(), IsSameName));
  const auto *Tag = dyn_cast<TagDecl>(D);
  if (!Lang.hasNamespaces())
    return Hidden && !Tag ? std::nullopt : Spelling(Name);
  bool Visible = isa<TemplateTemplateParmDecl>(D) ||
                 (Scope->Encloses(F.decl()) &&
                  !isHidden(D->getDeclName(), D, Scope, F.decl()));
  if (Visible && !Hidden)
    return Name.str();
  if (Visible && (!Scope->isFileContext() || (Tag && Tag->isTemplated())))
    return Tag ? Spelling(withKeyword(Tag)) : std::nullopt;
  if (Scope->isTranslationUnit())
    return "::" + Name.str();
  Spelling Outer;
  if (const auto *Class = dyn_cast<TagDecl>(Scope);
      Class && !Class->isDependentContext())
    Outer = nameOfTag(Class);
  else if (const auto *Space = dyn_cast<NamespaceDecl>(Scope))
    Outer = qualified(Space);
  return Outer ? Spelling(*Outer + "::" + Name.str()) : std::nullopt;
}

/// Whether the names in \p Constant, which may be written elsewhere, find the
/// same declarations from the top of the function.
bool TypeNames::meansTheSameAtTop(const Expr *Constant) const {
  const SourceManager &SM = F.context().getSourceManager();
  return llvm::all_of(referencesIn(Constant), [&](const DeclRefExpr *Ref) {
    const ValueDecl *Named = Ref->getDecl();
    auto SharesName = [&](const Decl *Other) {
      return isa<VarDecl>(Other) &&
             nameOf(cast<VarDecl>(Other)) == nameOf(Named);
    };
    if (isa<NonTypeTemplateParmDecl>(Named))
      return true;
    // A local is hoisted too, and is renamed if another has the same name.
    if (const DeclContext *Owner = Named->getParentFunctionOrMethod())
      return Owner == F.decl() && Ref->isNonOdrUse() != NOUR_Unevaluated &&
             (!isa<VarDecl>(Named) ||
              llvm::count_if(F.decl()->decls(), SharesName) <= 1);
    if (Ref->hasQualifier())
      return SM.isPointWithin(SM.getFileLoc(Ref->getLocation()),
                              F.decl()->getBeginLoc(), F.decl()->getEndLoc());
    return qualified(Named) == nameOf(Named);
  });
}

Spelling TypeNames::argument(const TemplateArgument &Argument) const {
  if (Argument.getKind() == TemplateArgument::Type)
    return spell(Argument.getAsType());
  if (Argument.getKind() == TemplateArgument::Template)
    if (const auto *Template = Argument.getAsTemplate().getAsTemplateDecl())
      return qualified(Template);
  if (Argument.getKind() == TemplateArgument::Pack) {
    Spelling List = arguments(Argument.pack_elements());
    return List ? List->substr(1, List->size() - 2) : List;
  }
  if (Argument.getKind() == TemplateArgument::Expression) {
    const Expr *Value = Argument.getAsExpr();
    if (!Value->isValueDependent() && !meansTheSameAtTop(Value)) {
      const auto *Ref = dyn_cast<DeclRefExpr>(Value->IgnoreParenImpCasts());
      return Ref && !isa<VarTemplateSpecializationDecl>(Ref->getDecl()) &&
                     !Ref->getDecl()->getParentFunctionOrMethod()
                 ? qualified(Ref->getDecl())
                 : std::nullopt;
    }
  }
  std::string Text;
  llvm::raw_string_ostream Out(Text);
  PrintingPolicy Policy = F.context().getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  Argument.print(Policy, Out, false);
  return Text;
}

Spelling TypeNames::arguments(ArrayRef<TemplateArgument> List) const {
  while (!List.empty() && List.back().getIsDefaulted())
    List = List.drop_back();
  SmallVector<std::string, 4> Parts;
  for (const TemplateArgument &Each : List) {
    Spelling Part = argument(Each);
    if (!Part)
      return Part;
    if (!Part->empty())
      Parts.push_back(*Part);
  }
  return "<" + llvm::join(Parts, ", ") + ">";
}

} // namespace clang::unrecurse
