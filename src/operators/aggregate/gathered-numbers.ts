import type { GroupedBatch, Selectable } from "../../expressions/accumulator.js";
import { selectKernels } from "../../kernels/generated/sort/select.js";
import type { Arena } from "../../memory/arena.js";
import type { Workspace } from "../../memory/workspace.js";
import { arrayType, type DataType, INT } from "../../types/data-type.js";
import { numberKindOf } from "../../types/type-traits.js";
import { usedChild } from "../../vectors/concat.js";
import { rowRange, zeroInts } from "../../vectors/row-numbers.js";
import { sliceVector } from "../../vectors/slice.js";
import { ColumnStore } from "../../vectors/store/column-store.js";
import { isValid } from "../../vectors/validity.js";
import { BATCH_ROWS, makeVector, valueArrayOf, type Vector, widthOf } from "../../vectors/vector.js";
import { intVector, takeRows } from "./grouped-batch.js";

/** The most numbers in a batch of lists. */
const LISTED_NUMBERS = 2 * BATCH_ROWS;

/** Numbers in the order of their groups. Those of group `g` are from `starts[g]` up to `starts[g + 1]`. */
interface Grouped {
  readonly numbers: Vector;
  readonly starts: Int32Array;
}

function withoutNulls(rows: GroupedBatch, arena: Arena): GroupedBatch {
  const { validity, length } = rows.columns[0];
  if (validity === null) return rows;
  const present = arena.int32(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (isValid(validity, row)) present[count++] = row;
  const taken = takeRows(rows, present.subarray(0, count), arena);
  return { ...taken, columns: [makeVector(taken.columns[0].type, count, { values: taken.columns[0].values })] };
}

/** The numbers in some lists, each with its list's group. */
export function membersOf({ columns: [lists], groups, length }: GroupedBatch, arena: Arena): GroupedBatch {
  const numbers = usedChild(lists, 0, arena);
  if (!groups) return { length: numbers.length, groups, columns: [numbers] };
  const each = arena.int32(numbers.length);
  selectKernels(arena.heap).groupsOfMembers(lists.offsets.byteOffset, groups.byteOffset, length, each.byteOffset);
  return { length: numbers.length, groups: each, columns: [numbers] };
}

/** The numbers of a tally that seldom repeat, kept as they come. It is filled, read once, and released. */
export class GatheredNumbers {
  readonly memory: Workspace;
  readonly #numbers: ColumnStore;
  /** Absent when there is one group. */
  readonly #groups: ColumnStore | undefined;

  constructor(type: DataType, isGrouped: boolean, memory: Workspace) {
    this.memory = memory;
    this.#numbers = new ColumnStore(type, memory);
    this.#groups = isGrouped ? new ColumnStore(INT, memory) : undefined;
  }

  get length(): number {
    return this.#numbers.length;
  }

  add(rows: GroupedBatch, arena: Arena): void {
    const { columns, groups } = withoutNulls(rows, arena);
    this.#numbers.append(columns[0]);
    if (groups) this.#groups!.append(intVector(groups));
  }

  /** The numbers as they came. It resets `arena` for each batch. */
  *rows(arena: Arena): Generator<GroupedBatch> {
    for (let start = 0; start < this.#numbers.length; start += BATCH_ROWS) {
      arena.reset();
      const rows = rowRange(start, Math.min(start + BATCH_ROWS, this.#numbers.length), arena);
      const groups = (this.#groups?.take(rows, arena).values as Int32Array | undefined) ?? null;
      yield { length: rows.length, groups, columns: [this.#numbers.take(rows, arena)] };
    }
  }

  /** An ARRAY of each group's numbers, or several if they are many. It resets `arena` for each batch. */
  *lists(groupCount: number, arena: Arena): Generator<GroupedBatch> {
    const { numbers, starts } = this.#grouped(groupCount);
    let group = 0;
    for (let first = 0; first < numbers.length;) {
      arena.reset();
      const groups = arena.int32(BATCH_ROWS);
      const offsets = arena.int32(BATCH_ROWS + 1);
      const last = Math.min(first + LISTED_NUMBERS, numbers.length);
      let length = 0;
      let end = first;
      offsets[0] = 0;
      while (end < last && length < BATCH_ROWS) {
        while (starts[group + 1] <= end) group++;
        end = Math.min(starts[group + 1], last);
        groups[length++] = group;
        offsets[length] = end - first;
      }
      const children = [sliceVector(numbers, first, end, arena)];
      const column = makeVector(arrayType(numbers.type), length, {
        offsets: offsets.subarray(0, length + 1),
        children,
      });
      yield { length, groups: this.#groups ? groups.subarray(0, length) : null, columns: [column] };
      first = end;
    }
  }

  /** Gives a group's numbers. What it gives is valid until its next call. */
  selectable(groupCount: number): (group: number) => Selectable {
    const { numbers, starts } = this.#grouped(groupCount);
    const { type, values, length } = numbers;
    const { arena } = this.memory;
    const kernels = selectKernels(arena.heap);
    const keys = widthOf(type) === 8 ? values.byteOffset : arena.allocate(8 * length);
    kernels.toKeys(values.byteOffset, widthOf(type), numberKindOf(type) === "floating", length, keys);
    let wanted = arena.int32(0);
    let selected = arena.array(Float64Array, 0);
    return (group) => {
      const count = starts[group + 1] - starts[group];
      const at = (places: readonly number[]): Float64Array => {
        if (places.length > wanted.length) {
          wanted = arena.int32(places.length);
          selected = arena.array(Float64Array, places.length);
        }
        for (let i = 0; i < places.length; i++) wanted[i] = places[i];
        kernels.selectPlaces(keys + 8 * starts[group], count, wanted.byteOffset, places.length, selected.byteOffset);
        return selected;
      };
      return { count, at };
    };
  }

  #grouped(groupCount: number): Grouped {
    const { type, length, address } = this.#numbers;
    const { arena } = this.memory;
    const starts = zeroInts(groupCount + 2, arena);
    const ordered = this.#groups ? arena.allocate(length * widthOf(type)) : address;
    if (this.#groups) {
      const groups = this.#groups.address;
      selectKernels(arena.heap).groupValues(
        address,
        widthOf(type),
        groups,
        length,
        groupCount,
        starts.byteOffset,
        ordered,
      );
    } else starts[1] = length;
    const values = new (valueArrayOf(type)!)(arena.heap.buffer, ordered, length);
    return { numbers: makeVector(type, length, { values }), starts };
  }
}
