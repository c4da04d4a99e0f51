// Lints the JavaScript and checks its types: `npm run check`.
// A legacy file answers only for naming a field or an action that the declared types don't have.

import { spawnSync } from "node:child_process"
import { existsSync, readdirSync, readFileSync } from "node:fs"

const TYPES = "assets/js/types"
const NO_SUCH_FIELD = /'(\w+)' (?:does not exist on|does not exist in|is missing in) type '([\w<>| ]+)'/
const FIELD_NOT_SENT = /(?:but required in|the following properties from) type '\w+Fields'/
const NO_SUCH_ACTION = /type '"\w+"' is not assignable to parameter of type 'keyof Actions'/

const lines = (text) => text.split(/\r?\n/).filter(Boolean)

function run(command, args, options) {
  const done = spawnSync(command, args, { encoding: "utf8", ...options })
  if (done.error) throw done.error
  return done
}

const legacy = new Set(lines(readFileSync(".ci/legacy-js.txt", "utf8")).filter((line) => !line.startsWith("#")))
const declarations = readdirSync(TYPES).map((file) => readFileSync(`${TYPES}/${file}`, "utf8")).join("")
const bodies = new Map(declarations.split("export interface ").slice(1).map((body) => [body.split(" ")[0], body]))

function namesTheUndeclared(error) {
  if (FIELD_NOT_SENT.test(error) || NO_SUCH_ACTION.test(error)) return true
  const [, field, type = ""] = error.match(NO_SUCH_FIELD) ?? []
  // Legacy code tells a union's members apart in ways that tsc can't follow, so any member will do.
  const members = type.split(/\W+/).filter((name) => bodies.has(name))
  return members.length > 0 && !members.some((name) => new RegExp(`^  ${field}\\??:`, "m").test(bodies.get(name)))
}

function lintPasses() {
  const listed = run("git", ["ls-files", "--cached", "--others", "--exclude-standard", "*.js", "*.mjs", "*.cjs"])
  if (listed.status) throw new Error(listed.stderr)
  const files = lines(listed.stdout).filter((file) => existsSync(file) && !legacy.has(file))
  return run("biome", ["lint", "--error-on-warnings", ...files], { stdio: "inherit" }).status === 0
}

function typeErrors() {
  const { status, stdout, stderr } = run("tsc", ["--pretty", "false"], { maxBuffer: Infinity })
  // An error's further lines are indented.
  const errors = stdout.split(/\r?\n(?! )/).filter(Boolean)
  if (stderr || (status !== 0 && !errors.length)) return [`tsc failed: ${stderr}`]
  return errors.filter((error) => !legacy.has(error.split("(")[0]) || namesTheUndeclared(error))
}

const gone = [...legacy].filter((file) => !existsSync(file)).map((file) => `${file} is gone: take it off .ci/legacy-js.txt.`)
const errors = [...gone, ...typeErrors()]
console.log(errors.join("\n") || "The JavaScript's types agree.")
process.exitCode = lintPasses() && !errors.length ? 0 : 1
