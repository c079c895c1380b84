// Drawing a block diagram: blocks in series, in parallel, k out of n and on standby.
/** @import {ItemLook, Part} from "../types.js" */
import { button, textField } from "../controls.js";
import { asNetwork, fitsANetwork } from "../graphs.js";
import { blockScene } from "../layout/blocks.js";
import { wrapped } from "../layout/labels.js";
import { group, idOf, join, parentOf, partAt, ROOT, remove, replace } from "../trees.js";
import { say } from "../words.js";
import { TreeTool } from "./tree.js";

export class BlockTool extends TreeTool {
  /** @param {Part} part @returns {string} */
  inWords(part) {
    if (!part.gate) return part.name;
    const parts = part.parts.map((inner) => (inner.gate ? `(${this.inWords(inner)})` : inner.name)).join(", ");
    return say(`${part.gate}_of`, { parts, k: part.before?.[0] ?? "" });
  }

  /** In a model file, one block may stand for several: their number, or a symbol for it. @param {Part} part @returns {string} */
  copiesOf(part) {
    const components = this.editor.history.present.file?.data.get("components");
    const data = components instanceof Map && components.get(part.name);
    return (data instanceof Map && String(data.get("copies") ?? "")) || "1";
  }

  /** @param {Part} part @param {string} id @returns {ItemLook} */
  lookOf(part, id) {
    if (!part.gate) {
      const caption = this.copiesOf(part) === "1" ? "" : `× ${this.copiesOf(part)}`;
      return {
        id,
        look: "block",
        caption,
        lines: wrapped(part.name),
        spoken: say("block_named", { name: `${part.name} ${caption}`.trim() }),
        marked: this.pointsAt(part.name),
      };
    }
    const count = part.parts.reduce((sum, inner) => sum + Number(this.copiesOf(inner)), 0);
    const share = `${part.before?.[0] ?? 1}/${count || "n"}`;
    const caption = part.gate === "series" || part.gate === "standby" ? say(part.gate) : share;
    return { id, look: "group", lines: [], caption, spoken: `${caption}: ${this.inWords(part)}` };
  }

  scene() {
    const { root } = this.drawing;
    return root
      ? blockScene(root, (part, id) => this.lookOf(part, id), this.editor.selected)
      : { items: [], wires: [], extent: [] };
  }

  /** Adds a block beside what is selected, or else beside the whole. @param {string} gate */
  add(gate) {
    this.change((tree) => {
      const [beside, block] = [partAt(tree, this.editor.selected ?? ROOT), this.newLeaf(tree)];
      if (beside) join(tree, beside, gate, block);
      else tree.root = block;
      return this.added(tree, block, block.name);
    });
  }

  /** @returns {import("./tool.js").Controls} */
  toolbar() {
    const tree = this.drawing;
    const redraw = () => this.change(() => ({ instead: asNetwork(tree), select: null, said: say("now_a_network") }));
    return [
      tree.root
        ? button("add_in_series", () => this.add("series"), "diagram-adding")
        : button("add_block", () => this.add("series"), "diagram-adding"),
      tree.root ? button("add_in_parallel", () => this.add("parallel"), "diagram-adding") : false,
      !this.editor.format.isModel && fitsANetwork(tree) && button("as_network", redraw),
    ];
  }

  prompt() {
    const part = partAt(this.drawing, this.editor.selected);
    if (!this.drawing.root) return say("prompt_first_block");
    if (!part) return say("prompt_whole");
    return part.gate ? say("prompt_beside_group") : say("prompt_beside", { name: part.name });
  }

  /** A group goes with its last block, and a series or parallel group of one is just that one. @param {string} id */
  remove(id) {
    this.changePart(id, (tree, part) => {
      let gone = part;
      for (let above = parentOf(tree, gone); above?.parts.length === 1; above = parentOf(tree, gone)) gone = above;
      const parent = parentOf(tree, gone);
      remove(tree, gone);
      if (parent?.parts.length === 1 && parent.gate !== "k_of_n") replace(tree, parent, parent.parts[0]);
      return { select: null, focus: "canvas", said: say("deleted", { name: this.inWords(part) }) };
    });
  }

  /** @param {string} id */
  panel(id) {
    const part = /** @type {Part} */ (partAt(this.drawing, id));
    const parent = parentOf(this.drawing, part);
    const kinds = ["series", "parallel", "k_of_n", ...(this.editor.format.isModel ? ["standby"] : [])];
    const fields = part.gate
      ? this.gateFields(
          id,
          part,
          kinds.map((kind) => [kind, say(kind)]),
        )
      : [this.leafField(id, part)];
    const pairable =
      parent &&
      parent.parts.length > 2 &&
      part !== parent.parts.at(-1) &&
      ["series", "parallel"].includes(parent.gate ?? "");
    return {
      title: say(part.gate ? "selected_group" : "selected_block"),
      fields: [...fields, part.gate === "standby" && this.switchField(id, part)],
      actions: [
        Boolean(part.gate) && button("add_member", () => this.addMember(id)),
        parent && button("select_group", () => this.editor.select(idOf(this.drawing, parent), "panel")),
        pairable && button("group_with_next", () => this.groupWithNext(id)),
        ...this.shiftButtons(id, part),
        button("delete", () => this.remove(id), "danger"),
      ],
    };
  }

  /** @param {string} id @param {Part} part */
  switchField(id, part) {
    return textField("switch", part.after?.[0]?.replace(/^[^=]*=\s*/, "") ?? "", (text, run) => {
      if (/[(),;"“”]/.test(text)) return say("switch_value");
      this.changePart(
        id,
        (_tree, own) => void Object.assign(own, { after: text.trim() ? [`switch=${text.trim()}`] : [] }),
        run,
      );
    });
  }

  /** @param {string} id */
  addMember(id) {
    this.changePart(id, (tree, part) => {
      const block = this.newLeaf(tree);
      part.parts.push(block);
      return { said: say("added", { name: block.name }) };
    });
  }

  /** Makes a part and the next a group of their own, so that something can be put beside both. @param {string} id */
  groupWithNext(id) {
    this.changePart(id, (tree, part) => {
      const { gate = "", parts } = /** @type {Part} */ (parentOf(tree, part));
      const pair = group(
        gate,
        [part, parts[parts.indexOf(part) + 1]].flatMap((one) => (one.gate === gate ? one.parts : [one])),
      );
      parts.splice(parts.indexOf(part), 2, pair);
      return { select: idOf(tree, pair), said: this.inWords(pair) };
    });
  }
}
