// A table that sorts by any column, and builds its rows a page at a time.

const ROWS_PER_PAGE = 100;

/**
 * A column has a `name` and the `key` that it sorts by. It may have `show`, for a cell that is not
 * its key, a `style` class, and `fallsFirst`. A row whose key is null is blank there, and sorts last.
 */
class Table {
  /** `onRow` gets each new `tr` and its row. `onChange` is called when the rows or their order change. */
  constructor(table, more, onRow, onChange = () => {}) {
    Object.assign(this, { table, more, onRow, onChange });
    more.onclick = () => this.extendTo(this.lines.length + ROWS_PER_PAGE);
  }

  /** The table stays sorted as it was if it still has that column, and else by `usual`. */
  setColumns(columns, usual) {
    this.columns = columns;
    if (!columns.includes(this.order?.column)) this.order = { column: usual, isFalling: false };
    const heading = (column) => element("th", { scope: "col", class: column.style ?? "" }, button(column.name, () => this.sortBy(column)));
    this.table.tHead.rows[0].replaceChildren(...columns.map(heading));
  }

  sortBy(column) {
    this.order = { column, isFalling: this.order.column === column ? !this.order.isFalling : Boolean(column.fallsFirst) };
    this.setRows(this.unsorted);
  }

  setRows(rows) {
    const { column, isFalling } = this.order;
    const compare = (a, b) => (a === null) - (b === null) || (isFalling ? -1 : 1) * ((a > b) - (a < b));
    this.unsorted = rows;
    this.rows = [...rows].sort((a, b) => compare(column.key(a), column.key(b)));
    [...this.table.tHead.rows[0].cells].forEach((cell, number) => {
      cell.setAttribute("aria-sort", this.columns[number] !== column ? "none" : isFalling ? "descending" : "ascending");
    });
    this.lines = [];
    this.table.tBodies[0].replaceChildren();
    this.extendTo(ROWS_PER_PAGE);
    this.onChange();
  }

  /** Builds the first `count` rows, and returns the `tr` of the last. */
  extendTo(count) {
    for (const row of this.rows.slice(this.lines.length, count)) {
      const cell = ({ key, show, style }) => element("td", { class: style ?? "" }, key(row) === null ? "" : (show ?? key)(row));
      const line = element("tr", {}, ...this.columns.map(cell));
      this.onRow(line, row);
      this.lines.push(line);
      this.table.tBodies[0].append(line);
    }
    this.more.hidden = this.lines.length === this.rows.length;
    return this.lines[count - 1];
  }
}
