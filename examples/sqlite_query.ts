/** Runs a SQLite query, with the functions and constants of the real header. Needs a C compiler. */

import { execSync } from "node:child_process";
import { DynamicLibrary } from "../dynamic_library/mod.ts";

const types = execSync("cc -E -P -dD -", { input: "#include <sqlite3.h>", encoding: "utf8" });
using sqlite = DynamicLibrary.open("sqlite3", { types });

// A bare name is looked up in the header. A prototype gives the compiler a type as well.
const sql = sqlite.getAll({
  open: "sqlite3_open_v2",
  close: "sqlite3_close",
  prepare: "sqlite3_prepare_v2",
  finalize: "sqlite3_finalize",
  bindText: "sqlite3_bind_text",
  step: "sqlite3_step",
  error: "SQLITE_API const char *sqlite3_errmsg(sqlite3*);",
  text: "SQLITE_API const unsigned char *sqlite3_column_text(sqlite3_stmt*, int iCol);",
  real: "SQLITE_API double sqlite3_column_double(sqlite3_stmt*, int iCol);",
});

const opened = sqlite.alloc("sqlite3 *");
const flags = sqlite.constant("SQLITE_OPEN_READWRITE | SQLITE_OPEN_MEMORY");
const status = sql.open("planets", opened, flags, null);
using db = sqlite.own(opened.value, sql.close);

function check(status: unknown, expected = "SQLITE_OK"): void {
  if (status !== sqlite.constant(expected)) throw new Error(`SQLite says: ${sql.error(db)}`);
}
check(status);

const query = `
  with planets (name, years) as (values ('Mercury', 0.24), ('Venus', 0.62), ('Mars', 1.88))
  select name, years from planets where name like ?`;
const prepared = sqlite.alloc("sqlite3_stmt *");
check(sql.prepare(db, query, -1, prepared, null));
using statement = sqlite.own(prepared.value, sql.finalize);
check(sql.bindText(statement, 1, "M%", -1, sqlite.constant("SQLITE_TRANSIENT")));

const ROW = sqlite.constant("SQLITE_ROW");
let step;
while ((step = sql.step(statement)) === ROW) {
  console.log(`${sql.text(statement, 0)?.string()}: ${sql.real(statement, 1).toFixed(1)} years`);
}
check(step, "SQLITE_DONE");
