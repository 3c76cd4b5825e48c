#include "ListSketch.h"
#include "Text.h"

namespace unrecurse::fuzz {

ListSketch::ListSketch(UnitContext &Unit, unsigned PurePercent)
    : Sketch(Unit, PurePercent), UsesNew(C.Lang.IsCxx && C.Dice.chance(75)) {
  C.Includes.insert("\"linked.h\"");
}

std::string ListSketch::cell(const std::string &Head, const std::string &Tail) {
  if (C.Dice.chance(6))
    return fill("consCounting($0, $1)", {Head, Tail});
  return fill(UsesNew ? "new Cell{$0, $1}" : "cons($0, $1)", {Head, Tail});
}

std::string ListSketch::peeking(const std::string &Plain,
                                const std::string &Rest) {
  return C.Dice.chance(88) ? Plain
                           : fill("mix($0, $1 ? $1->head : 0)", {Plain, Rest});
}

std::string ListSketch::append(const std::string &Front,
                               const std::string &Back) const {
  return fill("append_$0($1, $2)", {Unit.Name, Front, Back});
}

std::string ListSketch::recursiveAppend() {
  std::string Base =
      C.Dice.choose({{12, [] { return "back"; }},
                     {1, [] { return "back ? back->tail : back"; }},
                     {1, [&] { return cell("7", "back"); }}});
  std::string Head = peeking("front->head", "back");
  return fill("if (!front)\n  return $0;\n$1return $2;\n",
              {Base, disturbance(), cell(Head, append("front->tail", "back"))});
}

std::string ListSketch::loopingAppend() {
  std::string Head = peeking("front->head", "back");
  auto Loop = [&](const std::string &Step) {
    return fill("for (; front; front = front->tail) $0\n",
                {braced(disturbance() + Step)});
  };
  if (C.Dice.chance(15))
    return Loop("back = " + cell(Head, "back") + ";\n") + "return back;\n";
  bool EndsLast = C.Dice.chance(65);
  return fill("Cell *first = $0;\nCell **link = &first;\n$1$2return first;\n",
              {EndsLast ? C.Lang.null() : "back",
               Loop(fill("*link = $0;\nlink = &(*link)->tail;\n",
                         {cell(Head, EndsLast ? C.Lang.null() : "back")})),
               EndsLast ? "*link = back;\n" : ""});
}

std::string ListSketch::appendFunction() {
  std::string Body = with({Variable::constant("front", "front->head")}, [&] {
    return C.Dice.chance(65) ? recursiveAppend() : loopingAppend();
  });
  return fill("Cell *$0 $1\n",
              {append("const Cell *front", "Cell *back"), braced(Body)});
}

} // namespace unrecurse::fuzz
