// Three kinds of recursion, each of which overflows the stack on deep input.
#include <algorithm>

struct Cell {
  int head;
  Cell *tail;
};

Cell *append(const Cell *front, Cell *back) {
  if (!front)
    return back;
  return new Cell{front->head, append(front->tail, back)};
}

int length(const Cell *list) { return list ? 1 + length(list->tail) : 0; }

struct Tree {
  Tree *left, *right;
};

int height(const Tree *tree) {
  if (!tree)
    return 0;
  int left = height(tree->left);
  int right = height(tree->right);
  return 1 + std::max(left, right);
}
