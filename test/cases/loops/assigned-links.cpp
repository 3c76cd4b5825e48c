// `node->next = f(...); return node;` on fresh nodes and on existing ones.
// flags: --assume=distinct-nodes
// deep: 50000
// heap: same
#include "probe.h"

struct ListNode {
    long val;
    ListNode* next = nullptr;
    explicit ListNode(long x) : val(x) {}
};

struct TreeNode { long key; TreeNode *left, *right; };

ListNode* multiples(long step, long count, long from = 0) {
    if (count == 0) return nullptr;
    ListNode* node = new ListNode(from);
    node->next = multiples(step, count - 1, from + step);
    return node;
}

ListNode* mergeTwoLists(ListNode* l1, ListNode* l2) {
    if (!l1 || !l2) return l1 ? l1 : l2;
    if (l1->val <= l2->val) {
        l1->next = mergeTwoLists(l1->next, l2);
        return l1;
    } else {
        l2->next = mergeTwoLists(l1, l2->next);
        return l2;
    }
}

ListNode* removeMultiples(ListNode* head, long divisor) {
    if (head == nullptr) return head;
    if (head->val % divisor == 0) {
        ListNode* rest = head->next;
        delete head;                       // before the call, so it stays a tail call
        return removeMultiples(rest, divisor);
    }
    head->next = removeMultiples(head->next, divisor);
    return head;
}

TreeNode *insert(TreeNode *root, long key)
{
  if (root == nullptr)
    return new TreeNode{key, nullptr, nullptr};
  if (key < root->key)
    root->left = insert(root->left, key);
  else if (key > root->key)
    root->right = insert(root->right, key);
  // An equal key is already there.
  return root;
}

// The hole changes sides.
TreeNode *zigzag(long low, long high, bool fromBelow) {
  if (low > high) return nullptr;
  return fromBelow ? new TreeNode{2 * low, nullptr, zigzag(low + 1, high, false)}
                   : new TreeNode{2 * high, zigzag(low, high - 1, true), nullptr};
}

static void run(long n) {
  ListNode *list = mergeTwoLists(multiples(2, n), multiples(3, n));
  for (list = removeMultiples(list, 5); list; list = list->next) note("value", list->val);
  TreeNode *tree = insert(insert(zigzag(0, n, true), n | 1), 0);
  for (; tree; tree = tree->left ? tree->left : tree->right) note(tree->left ? "left" : "right", tree->key);
}
