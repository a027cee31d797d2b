// Symbolic factorisation of the least-squares step, by whole variables.
//
// An inequality belongs to its lowest variable. A node takes a run of variables for as long as
// that adds no fill, and its parent owns the lowest variable that is left over. So a subsystem
// eliminates its own P, a chain of dwell segments becomes a chain of nodes, and so does a wiring.
#include "admm/program.h"
#include "base/sort.h"

enum {
    TREE_SMALL_ORDER = 16, // below this, a node's overhead outweighs its fill
    // Far past any memory. It keeps positions within 32 bits, and a factor's size within size_t.
    TREE_MAX_ORDER = sizeof(size_t) > 4 ? 1 << 24 : 1 << 15
};

typedef struct tree_variable {
    uint32_t first_lmi, first_child; // those that wait for this variable
    uint32_t seen_by;                // 1 + the last node that listed it
    uint32_t at;                     // in the node that is being closed
} tree_variable;

// The node that is growing is program->nodes[program->node_count].
typedef struct tree_growth {
    hc_program *program;
    tree_variable *variables;
    uint32_t *list; // its variables, rising
    uint32_t own, count;
    size_t order;
} tree_growth;

static void tree_list(tree_growth *tree, uint32_t variable) {
    const uint32_t stamp = tree->program->node_count + 1;
    if (variable != HC_NO_INDEX && tree->variables[variable].seen_by != stamp) {
        tree->variables[variable].seen_by = stamp;
        tree->list[tree->count++] = variable;
        tree->order = hc_size_add(tree->order, hc_variable_size(tree->program, variable));
    }
}

// Lists the variables that eliminating `variable` touches.
static void tree_gather(tree_growth *tree, uint32_t variable) {
    const hc_program *program = tree->program;
    const tree_variable *waiting = &tree->variables[variable];
    tree_list(tree, variable);
    for (uint32_t k = waiting->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
        for (uint32_t t = 0; t < program->lmis[k].term_count; t++) {
            tree_list(tree, program->terms[program->lmis[k].first_term + t].variable);
        }
    }
    for (uint32_t c = waiting->first_child; c != HC_NO_INDEX; c = program->nodes[c].next_sibling) {
        for (uint32_t l = 0; l < program->nodes[c].link_count; l++) {
            tree_list(tree, program->nodes[c].links[l].variable);
        }
    }
}

// Moves the inequalities and children that wait for `variable` to the node.
static void tree_adopt(const tree_growth *tree, hc_node *node, uint32_t variable) {
    const hc_program *program = tree->program;
    for (uint32_t k = tree->variables[variable].first_lmi, next = 0; k != HC_NO_INDEX; k = next) {
        hc_lmi *lmi = &program->lmis[k];
        for (uint32_t t = 0; t < lmi->term_count; t++) {
            hc_term *term = &program->terms[lmi->first_term + t];
            term->at = term->variable == HC_NO_INDEX ? 0 : tree->variables[term->variable].at;
        }
        next = lmi->next;
        lmi->next = node->first_lmi;
        node->first_lmi = k;
    }
    for (uint32_t c = tree->variables[variable].first_child, next = 0; c != HC_NO_INDEX; c = next) {
        hc_node *child = &program->nodes[c];
        for (uint32_t l = 0; l < child->link_count; l++) {
            child->links[l].in_parent = tree->variables[child->links[l].variable].at;
        }
        next = child->next_sibling;
        child->next_sibling = node->first_child;
        node->first_child = c;
    }
}

static void tree_reserve(const tree_growth *tree, hc_node *node) {
    hc_program *program = tree->program;
    const size_t order = tree->order;
    node->vectors = program->state_reals;
    node->factor = program->factor_reals;
    program->state_reals = hc_size_add(node->vectors, hc_size_multiply(HC_NODE_VECTORS, order));
    program->factor_reals =
        order > TREE_MAX_ORDER ? SIZE_MAX : hc_size_add(node->factor, hc_factor_reals(node));
}

static bool tree_close(tree_growth *tree, hc_arena *arena) {
    hc_program *program = tree->program;
    hc_node *node = &program->nodes[program->node_count];
    *node = (hc_node){.first_lmi = HC_NO_INDEX,
                      .first_child = HC_NO_INDEX,
                      .next_sibling = HC_NO_INDEX,
                      .link_count = tree->count - tree->own,
                      .links = HC_TAKE(arena, hc_link, tree->count - tree->own)};
    if (!node->links) {
        return false;
    }
    for (uint32_t i = 0; i < tree->count; i++) {
        const uint32_t variable = tree->list[i],
                       size = (uint32_t)hc_variable_size(tree->program, variable);
        tree->variables[variable].at = node->order;
        if (i < tree->own) {
            program->variables[variable].node = program->node_count;
            program->variables[variable].at = node->order;
            node->pivots += size;
        } else {
            node->links[i - tree->own] = (hc_link){variable, size, node->order, 0};
        }
        node->order += size;
    }
    for (uint32_t i = 0; i < tree->own; i++) {
        tree_adopt(tree, node, tree->list[i]);
    }
    if (node->link_count > 0) {
        tree_variable *parent = &tree->variables[node->links[0].variable];
        node->next_sibling = parent->first_child;
        parent->first_child = program->node_count;
    }
    tree_reserve(tree, node);
    program->node_count++;
    return true;
}

// Makes `variable` one more pivot of the growing node, if that costs next to nothing.
static bool tree_absorbs(tree_growth *tree, uint32_t variable) {
    if (tree->own == tree->count || tree->list[tree->own] != variable) {
        return false;
    }
    const tree_growth before = *tree;
    tree_gather(tree, variable);
    if (tree->count > before.count) {
        if (tree->order > TREE_SMALL_ORDER) {
            *tree = before;
            return false;
        }
        hc_sort_numbers(tree->list, tree->count);
    }
    tree->own++;
    return true;
}

static void tree_assign_lmis(const tree_growth *tree) {
    const hc_program *program = tree->program;
    for (uint32_t v = 0; v < program->variable_count; v++) {
        tree->variables[v] = (tree_variable){HC_NO_INDEX, HC_NO_INDEX, 0, 0};
    }
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        hc_lmi *lmi = &program->lmis[k];
        uint32_t lowest = program->variable_count - 1;
        for (uint32_t t = 0; t < lmi->term_count; t++) {
            const uint32_t variable = program->terms[lmi->first_term + t].variable;
            lowest = variable < lowest ? variable : lowest;
        }
        lmi->next = tree->variables[lowest].first_lmi;
        tree->variables[lowest].first_lmi = k;
    }
}

bool hc_program_analyse(hc_program *program, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    const uint32_t count = program->variable_count;
    program->nodes = HC_TAKE(arena, hc_node, count);
    tree_growth tree = {.program = program};
    tree.variables = HC_BORROW(arena, tree_variable, count);
    tree.list = HC_BORROW(arena, uint32_t, count);
    if (arena->exhausted) {
        return false;
    }
    tree_assign_lmis(&tree);
    for (uint32_t next = 0; next < count;) {
        tree.count = 0;
        tree.order = 0;
        tree.own = 1;
        tree_gather(&tree, next++);
        hc_sort_numbers(tree.list, tree.count);
        while (next < count && tree_absorbs(&tree, next)) {
            next++;
        }
        if (!tree_close(&tree, arena)) {
            return false;
        }
    }
    arena->borrowed = borrowed;
    return true;
}
