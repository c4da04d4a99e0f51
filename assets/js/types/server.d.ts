// Written from dashboard/parts/ and dashboard/actions/ by `python -m dashboard.parts.typescript`.

export interface ActionResults {
  accept_preview: string[] | null
  add_class: null
  add_curve_as_pinned: null
  add_edge: null
  add_goal: null
  add_policy: null
  add_step: string[]
  adjust: null
  aim: null
  aim_anywhere: null
  apply_text: string[] | null
  arrive: null
  change_edge: null
  choose_column: null
  choose_key_chart: null
  choose_reading: null
  choose_step_cards: null
  close_preview: null
  default_policies: null
  degree_rates: null
  delete_step: null
  describe: null
  drop_probe: null
  export: Record<string, string | null>
  export_rule: Record<string, string>
  export_template: Record<string, string>
  flat_rewards: null
  forget_log: null
  format_lesson: null
  go_further: null
  keep_rates: null
  move_class: null
  move_partner: null
  move_step: null
  name_lesson: null
  open_answer: null
  open_blank: null
  open_example: null
  open_family: null
  open_file: string[] | null
  open_lesson: null
  open_link: null
  open_log_as_table: string[] | null
  open_synthetic_log: null
  paste_numbers: null
  pause: null
  pin: null
  propose_edge: null
  read_manual: ManualPage
  redo: null
  remove_class: null
  remove_edge: null
  remove_policy: null
  rename_class: null
  repair: null
  replace_step_view: string[]
  restart: null
  restore_pin: null
  restore_rewards: null
  save_lesson: Record<string, string>
  send_piece: null
  set_budget: null
  set_dark: null
  set_grid: null
  set_limit: null
  set_log_choice: null
  set_log_role: null
  set_option: null
  set_patience: null
  set_penalty: null
  set_period: null
  set_profile: null
  set_rate: null
  set_rates: null
  set_reward: null
  set_scan_range: null
  set_seed: null
  set_spread: null
  set_units: null
  share: SharedLink
  show_log: null
  show_rule: ShownRule
  show_step_view: null
  steer_to_goal: null
  steer_to_typed: Record<string, string> | null
  stop_theory: null
  tidy: null
  turn_lesson: null
  undo: null
  undo_writing: null
  uniform_rates: null
  unpin: null
  use_fit: null
  want_report: null
  watch_reset: null
  watch_step: null
  word_step: null
  write_csv: string
}

export interface Actions {
  accept_preview: Record<string, never>
  add_class: AddClassFields
  add_curve_as_pinned: Record<string, never>
  add_edge: AddEdgeFields
  add_goal: AddGoalFields
  add_policy: AddPolicyFields
  add_step: AddStepFields
  adjust: AdjustFields
  aim: AimFields
  aim_anywhere: Record<string, never>
  apply_text: ApplyTextFields
  arrive: ArriveFields
  change_edge: ChangeEdgeFields
  choose_column: ChooseColumnFields
  choose_key_chart: ChooseKeyChartFields
  choose_reading: ChooseReadingFields
  choose_step_cards: ChooseStepCardsFields
  close_preview: Record<string, never>
  default_policies: Record<string, never>
  degree_rates: DegreeRatesFields
  delete_step: DeleteStepFields
  describe: DescribeFields
  drop_probe: DropProbeFields
  export: ExportFields
  export_rule: ExportRuleFields
  export_template: Record<string, never>
  flat_rewards: Record<string, never>
  forget_log: Record<string, never>
  format_lesson: FormatLessonFields
  go_further: Record<string, never>
  keep_rates: KeepRatesFields
  move_class: MoveClassFields
  move_partner: MovePartnerFields
  move_step: MoveStepFields
  name_lesson: NameLessonFields
  open_answer: OpenAnswerFields
  open_blank: Record<string, never>
  open_example: OpenExampleFields
  open_family: OpenFamilyFields
  open_file: OpenFileFields
  open_lesson: OpenLessonFields
  open_link: OpenLinkFields
  open_log_as_table: Record<string, never>
  open_synthetic_log: Record<string, never>
  paste_numbers: PasteNumbersFields
  pause: PauseFields
  pin: Record<string, never>
  propose_edge: ProposeEdgeFields
  read_manual: ReadManualFields
  redo: Record<string, never>
  remove_class: RemoveClassFields
  remove_edge: RemoveEdgeFields
  remove_policy: RemovePolicyFields
  rename_class: RenameClassFields
  repair: RepairFields
  replace_step_view: ReplaceStepViewFields
  restart: Record<string, never>
  restore_pin: Record<string, never>
  restore_rewards: Record<string, never>
  save_lesson: Record<string, never>
  send_piece: SendPieceFields
  set_budget: SetBudgetFields
  set_dark: SetDarkFields
  set_grid: SetGridFields
  set_limit: SetLimitFields
  set_log_choice: SetLogChoiceFields
  set_log_role: SetLogRoleFields
  set_option: SetOptionFields
  set_patience: SetPatienceFields
  set_penalty: SetPenaltyFields
  set_period: SetPeriodFields
  set_profile: SetProfileFields
  set_rate: SetRateFields
  set_rates: SetRatesFields
  set_reward: SetRewardFields
  set_scan_range: SetScanRangeFields
  set_seed: SetSeedFields
  set_spread: SetSpreadFields
  set_units: SetUnitsFields
  share: ShareFields
  show_log: ShowLogFields
  show_rule: ShowRuleFields
  show_step_view: ShowStepViewFields
  steer_to_goal: SteerToGoalFields
  steer_to_typed: SteerToTypedFields
  stop_theory: Record<string, never>
  tidy: TidyFields
  turn_lesson: TurnLessonFields
  undo: Record<string, never>
  undo_writing: Record<string, never>
  uniform_rates: UniformRatesFields
  unpin: Record<string, never>
  use_fit: Record<string, never>
  want_report: WantReportFields
  watch_reset: Record<string, never>
  watch_step: WatchStepFields
  word_step: WordStepFields
  write_csv: WriteCsvFields
}

export interface AddClassFields {
  gesture?: number | null
  x?: number | null
  y?: number | null
}

export interface AddEdgeFields {
  gesture?: number | null
  names: string[]
}

export interface AddGoalFields {
  text: string
}

export interface AddPolicyFields {
  name: string
}

export interface AddStepFields {
  step: number
}

export interface AdjustFields {
  changes: Record<string, any>
  gesture?: number | null
}

export interface Advice {
  limit: number
  limit_on: string
  ranking: Ranked[]
  provisional: boolean
  searching: boolean
  note: string | null
  reward: number | null
  least: number | null
  classes: [number, number, [number, number] | null][]
  said: Record<string, string>
  goals: [string, string, string][]
  plain: string | null
}

export interface AimFields {
  point: Record<string, any[]>
  style: string
}

export interface Answer {
  outcomes: Outcome[]
  parts: Parts
  poll: number
}

export interface ApplyTextFields {
  data: string
}

export interface ArriveFields {
  link: string
}

export interface Asked {
  goals: string[]
  order: number[][] | null
}

export interface Ceiling {
  corners: [number, number][]
  most: number | null
  failed: boolean
  busy: boolean
}

export interface CellsAsRead {
  kind: string
  sheet: string | null
  columns: ColumnAsRead[]
  rows: ShownRow[]
  sides: string[]
}

export interface ChangeEdgeFields {
  gesture?: number | null
  names: string[]
  to: string[]
}

export interface ChooseColumnFields {
  table: number
  column: number
  role: string
  unit?: string | null
  side?: string | null
}

export interface ChooseKeyChartFields {
  step: number
  key: string
}

export interface ChooseReadingFields {
  kind?: string | null
  header?: number | null
  sheet?: string | null
  two_way?: boolean | null
}

export interface ChooseStepCardsFields {
  step: number
  cards: string[]
}

export interface ChosenPolicies {
  growing: boolean
  further: Further | null
  choices: ChosenPolicy[]
  seed: number
  budget: string
}

export interface ChosenPolicy {
  name: string
  style: number
  error: string | null
  grid: string
  suited: boolean
  options: Record<string, string>
}

export interface ClassOutcomes {
  point: CurvePoint
  classes: number[]
  fates: Fates
}

export interface ColumnAsRead {
  role: string
  unit: string
  side: string
}

export interface Comparison {
  sentence: string
  note: string
  changes: string[][]
  effects: string[][]
}

export interface Corner {
  at: number[]
  point: ExactPoint
  vertex: boolean
  bijective: boolean
  name: string | null
  reward: string
  optimal: boolean
  inner?: boolean
}

export interface CrpGap {
  value: string
  bottleneck: number[]
  neighbours: number[]
}

export interface CurvePoint {
  label: string
  delay: number
  regret: number | null
  status: "exact" | "settled" | "unconverged" | "growing" | "unstable" | "capped"
  note: string
  zero?: "proved" | "unseen"
  arrivals?: number
  delay_ci?: (number | null)[] | null
  regret_ci?: (number | null)[] | null
  reward?: number
  reward_ci?: (number | null)[] | null
  lost?: number
  only_discards?: boolean
  index: number
  parameter: string | null
  at?: number[] | null
  rates?: number[] | null
}

export interface Curves {
  subject: string
  edition: string
  state: "idle" | "compiling" | "running" | "paused" | "done"
  progress: number
  arrivals: number
  budget: number
  regret: boolean
  best_reward: number | null
  impatient: boolean
  clock: boolean
  losses: boolean
  series: Series[]
}

export interface Decisions {
  across: number
  up: number
  arriving: number
  edges: (number | null)[][]
  fallback: boolean[][]
}

export interface DegreeRatesFields {
  gesture?: number | null
}

export interface DelayCell {
  at: number[]
  delay: number
  status: string
  note: string
}

export interface DeleteStepFields {
  step: number
}

export interface DescribeFields {
  title?: string | null
  notes?: string | null
}

export interface Drawing {
  id: number
  graph: string
  title: string
  notes: string
  names: string[]
  positions: [number, number][] | null
  rates: string[]
  values: number[]
  placeholders: string[]
  warning: string
  edges: number[][]
  rewards: string[]
  patience: (string | null)[]
  penalties: string[]
  spreads: string[]
  profiles: number[][]
  period: string | null
  time_unit: string
  reward_unit: string
  exits: number[]
}

export interface DropProbeFields {
  rates: number[]
}

export interface EdgeLabels {
  caption: string
  texts: string[]
}

export interface EdgeRow {
  formula: string | null
  fixed: boolean
  range?: string[]
  tight?: boolean
  irredundant?: boolean
}

export interface EdgesTable {
  tab: "edges"
  rows: Record<string, EdgeRow>
}

export interface ExactPoint {
  edges: number[]
  values: number[]
  exact: string[]
}

export interface ExampleEntry {
  name: string
  title: string
}

export interface ExampleGroup {
  heading: string
  entries: ExampleEntry[]
}

export interface ExportFields {
  kind: string
}

export interface ExportRuleFields {
  policy: string
}

export interface Facet {
  points: number[]
  edges: number[]
}

export interface FamilyEntry {
  name: string
  title: string
  parameters: FamilyParameter[]
}

export interface FamilyParameter {
  name: string
  label: string
  default: number
  least: number
  most: number
  integer: boolean
}

export interface Fate {
  matched: number
  gave_up: number
  discarded: number
  wait: number
  lost_ci?: number[] | null
  wait_ci?: number[] | null
}

export interface Fates {
  own: Fate[]
  against: string
  choices: [string, string][]
  other: OtherRun | null
}

export interface FilePreview {
  id: number
  name: string
  applies: boolean
  graph: GraphAsRead | null
  refusal: string | null
  doubts: string[]
  notes: string[]
  table: TableAsRead | null
  two_way: boolean | null
}

export interface FittedClass {
  name: string
  count: number
  rate: number
  rate_ci: [number, number]
  seen: (number | null)[]
  steps: number[]
  patience: number | null
  patience_ci: [number, number] | null
  spread: number | null
  survival: number[][]
  doubts: string[]
}

export interface FormatLessonFields {
  on: boolean
}

export interface FrontierPoint {
  weight: number
  delay: number
  regret: number
  error: number
}

export interface Further {
  arrivals: number
  budget: number | null
}

export interface Ghost {
  curves: GhostCurves
  polytope: Polytope
}

export interface GhostCurves {
  series: Series[]
}

export interface GoalLine {
  axis: number
  at: number
  goal: number
}

export interface GraphAsRead {
  format: string
  classes: number
  edges: number
  shape: string
  sketch: Sketch
  heading: string
  samples: [string, string][]
  more: string
}

export interface GreedyPoint {
  at: number[]
  label: string
}

export interface Invitation {
  origin: string
  origins: string[]
  address: string
  short: boolean
  modules: string[]
}

export interface KeepRatesFields {
  gesture?: number | null
}

export interface KernelRow {
  name: string
  shape: string
  edges: number[]
  signs: number[]
}

export interface KernelTable {
  tab: "kernel"
  vectors: KernelRow[]
  fixed: number[]
  edge: number | null
  influence: string[] | null
}

export interface KnownFrontier {
  points: FrontierPoint[]
  note: string | null
  busy: boolean
  levels_off: boolean
  excess: Record<string, number>
}

export interface LessonEntry {
  key: string
  title: string
}

export interface LessonStep {
  key: string
  title: string
  step: number
  steps: number
  heading: string
  formatted: boolean
  ask: string
  try: string
  notice: string | null
  previous: string | null
  next: string | null
}

export interface Levers {
  header: string[]
  rows: string[][]
  busy: boolean
  error: string | null
}

export interface LogFit {
  origin: string
  unit: string
  classes: FittedClass[]
  more: number
  in_graph: boolean
}

export interface LogReplay {
  classes: ReplayedClass[]
  unit: string
  notes: string[]
}

export interface LogTable {
  headers: string[]
  roles: string[]
  rows: string[][]
  count: number
  outcomes: [string, boolean][]
  sheets: string[]
  sheet: string | null
}

export interface ManualEntry {
  name: string
  title: string
}

export interface ManualPage {
  name: string
  contents: ManualEntry[]
  body: any[]
}

export interface MapRegion {
  support: number[]
}

export interface Menu {
  examples: ExampleGroup[]
  families: FamilyEntry[]
  lessons: LessonEntry[]
  policies: PolicyEntry[]
  max_bytes: number
  rates_per_page: number
  rows_per_page: number
}

export interface MoveClassFields {
  gesture?: number | null
  name: string
  x: number
  y: number
}

export interface MovePartnerFields {
  name: string
  edge: number
  place: number
}

export interface MoveStepFields {
  step: number
  to: number
}

export interface NameLessonFields {
  text: string
  gesture?: number | null
}

export interface Notice {
  lines: string[]
  error: boolean
}

export interface OpenAnswerFields {
  policy: string
  tab: string
}

export interface OpenExampleFields {
  name: string
}

export interface OpenFamilyFields {
  name: string
  parameters: Record<string, string>
}

export interface OpenFileFields {
  data: string
  name?: string
  start?: number
}

export interface OpenLessonFields {
  key: string
  step: number
}

export interface OpenLinkFields {
  link: string
}

export interface OpenLog {
  id: number
  name: string
  page: "" | "columns" | "fit" | "replay"
  progress: number | null
  error: string | null
  asks_order: boolean
  day_first: boolean | null
  unit: string
  wait_unit: string
  zone: string
  where: string
  table: LogTable | null
  notes: string[]
  warnings: string[]
  fit: LogFit | null
  replay: LogReplay | string | null
}

export interface OptimumRow {
  edge: number
  reward: string
  rate: string
  reduced: string
}

export interface OptimumSummary {
  reward: string
  unique: boolean
  flat: boolean
  bijective: boolean
  point: ExactPoint
}

export interface OptimumTable {
  tab: "optimum"
  edges: OptimumRow[]
  prices: [number, string][]
  face: number[]
  position_gap: string | null
  filter_stable: boolean
}

export interface Option {
  name: string
  label: string
  kind: "edge-values" | "class-values" | "class-edges" | "choice" | "number" | "policy"
  choices: string[]
  default: any
  neutral: number | null
}

export interface Origins {
  own_rewards: string[]
  note_predates_edits: boolean
}

export interface OtherRun {
  point: CurvePoint
  classes: Fate[]
}

export interface Outcome {
  result?: any
  notes?: string[]
  error?: string
}

export interface OwnLesson {
  key: string
  title: string
  formatted: boolean
  steps: OwnStep[]
  undo: boolean
  warning: string | null
}

export interface OwnStep {
  heading: string
  ask: string
  try: string
  notice: string
  chart: string
  cards: string[]
}

export interface Parts {
  menu?: Menu
  settings?: Settings
  lesson?: LessonStep | null
  own_lesson?: OwnLesson
  drawing?: Drawing
  origins?: Origins
  history?: UndoHistory
  link?: string
  preview?: FilePreview | null
  log?: OpenLog | null
  notice?: Notice | null
  plot?: PlotStatus | null
  figure?: Record<string, any> | null
  theory?: TheoryStatus
  verdict?: Verdict | null
  optimum?: OptimumSummary | null
  ranges?: Record<string, RateRange | null> | null
  annotations?: EdgeLabels | null
  detail?: VerticesTable | EdgesTable | KernelTable | OptimumTable | ProblemText | null
  polytope?: Polytope | null
  region?: Region | null
  map?: PolytopeMap | null
  curves?: Curves
  bounds?: ProvedBounds | null
  frontier?: KnownFrontier | null
  ceiling?: Ceiling | null
  answer?: Advice | null
  asked?: Asked
  report?: Report | null
  levers?: Levers | null
  decisions?: Decisions | string | null
  policies?: ChosenPolicies
  runs?: RunList
  run?: RunDetail | null
  outcomes?: ClassOutcomes | null
  steer?: Steering | null
  watch?: Watched
  ghost?: Ghost | null
  comparison?: Comparison | null
  misplanned?: string | null
  study?: ScanStudy | RateMapStudy | null
}

export interface PasteNumbersFields {
  text: string
  column: "rate" | "reward" | "patience" | "penalty"
  names: string[]
}

export interface PauseFields {
  paused: boolean
}

export interface PlotStatus {
  error: string | null
  drawn: boolean
  behind: boolean
}

export interface PolicyEntry {
  name: string
  title: string
  summary: string
  symbol: string | null
  meaning: string | null
  options: Option[]
}

export interface Polytope {
  graph: string
  frame: string
  axes: string[]
  mode: string
  points: Corner[]
  faces: Facet[]
  message?: string
  dimension?: number
  complete?: boolean
  inner?: Corner[]
  direction?: number[]
  metric?: number[][]
  inverse_metric?: number[][]
}

export interface PolytopeMap {
  kind: string
  points: (DelayCell | GreedyPoint)[]
  progress: number
  tried: number
  message: string | null
  step?: number[]
  hull?: number[][]
}

export interface ProblemText {
  tab: "text"
  text: string
}

export interface ProposeEdgeFields {
  names: string[]
  reward: string
}

export interface ProvedBounds {
  longest: number | null
  epsilon: [number, number][]
}

export interface Ranked {
  name: string | null
  style: number
  policy: string
  param: number | null
  point: CurvePoint
  tied: boolean
}

export interface RateMapStudy {
  kind: "map"
  tops: [number, number]
  cells: number[][]
  meaningless: string | null
  doubtful: boolean
  pair: [number, number]
  regions: MapRegion[]
  progress: number
  error: string | null
}

export interface RateRange {
  low: number
  high: number | null
  exact: [string, string | null]
  doubtful?: boolean
}

export interface ReadManualFields {
  page: string
}

export interface Region {
  corners: number[][] | null
  goals: GoalLine[]
  error: string | null
}

export interface RemoveClassFields {
  gesture?: number | null
  name: string
}

export interface RemoveEdgeFields {
  gesture?: number | null
  names: string[]
}

export interface RemovePolicyFields {
  index: number
}

export interface RenameClassFields {
  gesture?: number | null
  name: string
  to: string
}

export interface RepairFields {
  kind: string
  shown?: string[] | null
}

export interface RepairOffer {
  kind: string
  changes: string[]
  caution: string | null
  edges: number[][]
}

export interface ReplaceStepViewFields {
  step: number
}

export interface ReplayedClass {
  name: string
  lost: (number | null)[]
  wait: (number | null)[]
  margins: number[]
}

export interface Report {
  name: string
  html: string | null
  error: string | null
}

export interface RunDetail {
  index: number
  error?: string | null
  point?: CurvePoint
  fates?: Fates
  classes?: [number, number, number | null][]
  wait_cis?: (number[] | null)[]
  periodic?: boolean
  percentiles?: [number | null, number[] | null][][]
  rates?: number[]
  alpha?: number[]
  cut?: boolean
  second_moment?: SecondMoment | null
}

export interface RunList {
  keys: string[]
  labels: string[]
  chosen: number
}

export interface ScanChart {
  measure: "reward" | "delay" | "gap" | "earned" | "lost"
  title: string
  meaningless: string | null
}

export interface ScanResults {
  range: string[]
  axis: string
  logarithmic: boolean
  current: number | null
  band: [number, number | null] | null
  reading: string
  charts: ScanChart[]
  samples: ScanSample[]
}

export interface ScanSample {
  value: number
  stabilizable: boolean | null
  gap: number | null
  reward: number | null
  delay: number | null
  earned: number | null
  lost: number | null
  status: string | null
}

export interface ScanStudy {
  kind: "scan"
  subject: string
  results: ScanResults | null
  progress: number
  error: string | null
}

export interface SecondMoment {
  low: number
  high: number | null
  bound: number
}

export interface SendPieceFields {
  data: string
  start: number
  size: number
}

export interface Series {
  name: string
  title: string
  style: number
  summary: string | null
  error: string | null
  awaited: boolean
  points: CurvePoint[]
}

export interface SetBudgetFields {
  budget: any
}

export interface SetDarkFields {
  dark: boolean
}

export interface SetGridFields {
  index: number
  text: string
}

export interface SetLimitFields {
  text: string
}

export interface SetLogChoiceFields {
  name: string
  value: string | boolean | string[] | null
}

export interface SetLogRoleFields {
  column: string
  role: string
}

export interface SetOptionFields {
  index: number
  name: string
  text: string
}

export interface SetPatienceFields {
  gesture?: number | null
  patience: number | string | null
  name?: string | null
}

export interface SetPenaltyFields {
  gesture?: number | null
  penalty: number | string
  name?: string | null
}

export interface SetPeriodFields {
  gesture?: number | null
  period: number | string
}

export interface SetProfileFields {
  gesture?: number | null
  values: string
  name?: string | null
  period?: string | null
}

export interface SetRateFields {
  gesture?: number | null
  name: string
  rate: number | string
}

export interface SetRatesFields {
  gesture?: number | null
  rates: Record<string, number | string>
}

export interface SetRewardFields {
  gesture?: number | null
  names: string[]
  reward: number | string
}

export interface SetScanRangeFields {
  ends: string[]
  shown?: string[] | null
}

export interface SetSeedFields {
  seed: any
}

export interface SetSpreadFields {
  gesture?: number | null
  spread: number | string
  name?: string | null
}

export interface SetUnitsFields {
  gesture?: number | null
  time?: string | null
  reward?: string | null
}

export interface Settings {
  theme: string
  present: boolean
  hide: string[]
  tab: string
  tall: boolean
  full: string
  key: string
  page: number
  numbers: string
  spotlight: number
  rows: number
  labels: string
  tree: number
  origin: string
  axes: number[]
  plane: string[]
  slice: boolean
  turn: number[]
  probe: string[]
  gain: number
  map: string
  measure: string
  log_delay: boolean
  log_regret: boolean
  muted: string[]
  picked: string
  bounds: boolean
  limit: number
  limit_on: string
  goals: string[]
  today: string
  order: number[]
  proposal: string[]
  middle: string
  only_listed: boolean
  exact: boolean
  reach: number
  followed: string
  run: number
  against: string
  queues: number[]
  edge: number
  speed: number
  study: string
  scan: string
  scan_range: string[]
  pair: number[]
  lesson: string
  step: number
  point: string
  cards: string[]
  revealed: boolean
}

export interface ShareFields {
  origin?: string
  writing?: boolean
}

export interface SharedLink {
  link: string
  holds: string
  invitation: Invitation | null
}

export interface ShowLogFields {
  page: "" | "columns" | "fit" | "replay"
}

export interface ShowRuleFields {
  policy: string
}

export interface ShowStepViewFields {
  step: number
}

export interface ShownRow {
  line: number
  cells: string[]
  use: "header" | "skipped" | "data"
}

export interface ShownRule {
  name: string
  steps: string[]
  header: string[]
  rows: string[][]
  is_cut: boolean
}

export interface Sketch {
  names: string[]
  edges: number[][]
  points: number[][]
  two_sided: boolean
  marked: number[]
}

export interface SteerToGoalFields {
  goal: string
}

export interface SteerToTypedFields {
  text: string
  nearest: boolean
}

export interface SteeredRun {
  label: string
  delay: number
  regret: number | null
  status: "exact" | "settled" | "unconverged" | "growing" | "unstable" | "capped"
  note: string
  zero?: "proved" | "unseen"
  arrivals?: number
  delay_ci?: (number | null)[] | null
  regret_ci?: (number | null)[] | null
  rates: number[]
  at: number[]
  distance: number
}

export interface Steering {
  target: ExactPoint
  at: number[]
  error: string | null
  run?: SteeredRun
}

export interface TableAsRead {
  kind: string
  settled: boolean
  kinds: string[]
  fitting: string[]
  header: number
  cells: CellsAsRead[]
  sheets: string[]
  sheet: string | null
}

export interface TheoryStatus {
  busy: boolean
  error: string | null
}

export interface TidyFields {
  gesture?: number | null
}

export interface TurnLessonFields {
  by: number
}

export interface UndoHistory {
  undo: boolean
  redo: boolean
}

export interface UniformRatesFields {
  gesture?: number | null
}

export interface Verdict {
  stabilizable: boolean | null
  cause: string | null
  reason: string
  plain: string
  overloaded: number[]
  partners: number[]
  certificate: string[] | null
  type: string
  dimension: number
  repairs?: RepairOffer[]
  gap?: CrpGap
}

export interface VertexRow {
  name: string
  point: ExactPoint
  alpha: string[]
  bijective: boolean
  reward: string
  optimal: boolean
}

export interface VerticesTable {
  tab: "vertices"
  rows: VertexRow[]
  total: number
  complete: boolean
  essential?: boolean
  simple?: boolean
}

export interface WantReportFields {
  wanted: boolean
}

export interface WatchStepFields {
  name?: string | null
}

export interface Watched {
  error?: string | null
  label?: string
  log?: string[]
  closed?: number[]
  opened?: number[]
  opening?: string
  queues?: number[]
  count?: number
  arrived?: number
  matched?: number[]
  left?: [number, number][]
  virtual?: number[] | null
  pending?: number[]
  pending_count?: number
}

export interface WordStepFields {
  step: number
  part: string
  text: string
  gesture?: number | null
}

export interface WriteCsvFields {
  header: string[]
  rows: (string | number | null)[][]
}
