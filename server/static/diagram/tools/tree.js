// What block diagrams and fault trees have in common: parts within parts, which lay themselves out.
/** @import {Part, Tree} from "../types.js" */
/** @import {Outcome} from "../editor.js" */
import { button, chooser, textField } from "../controls.js";
import { nextComponent } from "../names.js";
import { gateNames, idOf, leaf, leafNames, parentOf, partAt, partsIn, setGate, shift } from "../trees.js";
import { say } from "../words.js";
import { Tool } from "./tool.js";

/** @extends {Tool<Tree>} */
export class TreeTool extends Tool {
  /** @param {string | null} id */
  has(id) {
    return partAt(this.drawing, id) !== undefined;
  }

  get unfinished() {
    const { root } = this.drawing;
    return !root || partsIn(root).some((part) => part.gate && !part.parts.length && part.gate !== "constant");
  }

  /** A part with all that is in it, as a screen reader is to say it. @param {Part} _part @returns {string} */
  inWords(_part) {
    throw new Error("A tool must tell its parts in words.");
  }

  description() {
    return this.drawing.root ? `${this.inWords(this.drawing.root)}.` : "";
  }

  /** Changes one part of a copy. @param {string} id @param {(tree: Tree, part: Part) => Outcome | undefined} edit @param {unknown} [run] */
  changePart(id, edit, run) {
    this.change((tree) => edit(tree, /** @type {Part} */ (partAt(tree, id))), run);
  }

  /** @param {Tree} tree */
  newLeaf(tree) {
    return leaf(nextComponent([...leafNames(tree), ...gateNames(tree)], this.editor.offered("components")));
  }

  /** The outcome of adding a part. @param {Tree} tree @param {Part} part @param {string} name @returns {Outcome} */
  added(tree, part, name) {
    return { select: idOf(tree, part), said: say("added", { name }) };
  }

  /** Why a name cannot stand among brackets and commas, if it cannot. @param {string} name */
  misfit(name) {
    return (/[(),;=]/.test(name) || (!this.editor.format.isModel && /[:#]/.test(name))) && say("not_in_a_name");
  }

  /** @param {string} id @param {Part} part @param {(name: string) => string | false} [refusal] */
  leafField(id, part, refusal = () => false) {
    /** @param {Tree} tree @param {string} name */
    const rename = (tree, name) => {
      const own = /** @type {Part} */ (partAt(tree, id));
      const renamed = { from: own.name, to: name };
      own.name = name;
      return { renamed };
    };
    return this.componentField(part.name, rename, (name) => this.misfit(name) || refusal(name));
  }

  /** The choice of a group's or a gate's kind, and its k. @param {string} id @param {Part} part @param {[string, string][]} kinds */
  gateFields(id, part, kinds) {
    const gate = part.gate ?? "";
    /** @type {[string, string][]} */
    const options = kinds.some(([kind]) => kind === gate) ? kinds : [...kinds, [gate, gate]];
    /** @param {string} text @param {unknown} run */
    const typed = (text, run) => {
      // A model file may give k as a symbol.
      if (!(this.editor.format.isModel ? /^\s*[\p{L}\d_]+\s*$/u : /^\s*[1-9]\d*\s*$/).test(text))
        return say("whole_number");
      this.changePart(id, (_tree, own) => void Object.assign(own, { before: [text.trim()] }), run);
    };
    return [
      chooser(
        "kind",
        options,
        gate,
        (kind) => kind !== gate && this.changePart(id, (_tree, own) => void setGate(own, kind)),
      ),
      gate === "k_of_n" &&
        textField(this.drawing.kind === "fault-tree" ? "k_occur" : "k_work", part.before?.[0] ?? "", typed, {
          numeric: true,
        }),
    ];
  }

  /** Buttons that move a part among its neighbours. @param {string} id @param {Part} part */
  shiftButtons(id, part) {
    const neighbours = parentOf(this.drawing, part)?.parts ?? [];
    if (neighbours.length < 2) return [];
    /** @param {number} by */
    const act = (by) => () =>
      this.changePart(id, (tree, own) => {
        shift(tree, own, by);
        return { select: idOf(tree, own), said: say("reordered") };
      });
    return [
      button("earlier", part !== neighbours[0] && act(-1)),
      button("later", part !== neighbours.at(-1) && act(1)),
    ];
  }
}
