// What the page keeps to itself, beside the server's parts.

import type { Actions, Drawing, KernelRow, ManualPage, Parts, SharedLink, ShownRule } from "./server"

/** `unit` is 1 at the usual type size, and grows with it. */
export interface Size {
  width: number
  height: number
  top: number
  unit: number
}

export interface Sizes {
  graphSize: Size
  polytopeSize: Size
  curvesSize: Size
  studySize: Size
  sketchSize: Size
}

/** Rates to show on the graph, with one entry per edge. */
export interface ShownRates {
  caption: string
  values: number[]
  texts: string[]
}

/** What the graph shows on its edges. Each list has one entry per edge; `rates` are the `values` in words. */
export interface EdgeEmphasis {
  caption: string
  plainly?: string
  values?: number[]
  rates?: string[]
  texts?: string[]
  signs?: number[]
  closed?: boolean[]
}

/** Two sets of classes to colour, and a text for each class. */
export interface ClassEmphasis {
  caption: string
  reading: string
  minus?: number[]
  plus?: number[]
  texts?: string[] | null
}

/** Each is unset until a gesture sets it. */
export interface LocalState {
  offline?: boolean
  working?: boolean
  /** Why the address doesn't hold the scenario's link. */
  address?: "kept" | "unstored" | "refused" | null
  addressSeen?: boolean
  systemDark?: boolean
  openMenu?: string | null
  smallScreen?: boolean
  unfolded?: boolean
  retitling?: boolean
  profileEditing?: object
  /** Whether a lesson's steps also show the cards that they don't use. */
  allCards?: boolean
  beside?: { usual: string[]; chosen: string[] }
  dialog?: string | null
  /** What the user has just chosen in a file's preview, until the file has been read again. */
  choosing?: (Actions["choose_reading"] & { pick?: Actions["choose_column"] }) | null
  /** The share of a large file that has been sent. */
  upload?: number | null
  welcomed?: boolean
  manual?: ManualPage
  shared?: SharedLink
  copied?: boolean | null
  family?: string
  familyError?: string | null
  /** The step that the lesson editor is on, while it is open. */
  writing?: number | null
  slideEnded?: number
  rewardsPage?: number
  noteOpen?: boolean
  repair?: { kind: string; drawing: Drawing } | null
  litClass?: number | null

  graphCamera?: { x: number; y: number; scale: number; stretch: number; drawing: number; size: Size } | null
  selection?: { name?: string; names?: string[] } | null
  joining?: string[] | null
  renaming?: string | null
  drag?: { name: string; point: number[]; over?: string | null } | null

  shown?: ShownRates | null
  litEdges?: number[] | null
  litRun?: number | null
  litSeries?: string | null
  exporting?: boolean
  glideTime?: number
  curvesZoom?: { subject: string; ranges: number[][] } | null
  newGoal?: { who: string; measure: string } | null
  rule?: ShownRule & { policy: string }
  tuning?: boolean
  policiesListed?: boolean
  editingClasses?: boolean
  allColumns?: boolean
  allExamples?: boolean
  showBottleneck?: boolean | null
  showInfluence?: boolean
  cycle?: KernelRow | null
  chosenAxis?: number | null

  polytopeZoom?: { view: string; scale: number; shift: number[] } | null
  wholePolytope?: string | null
  tappedCorner?: string | null
  turning?: number[] | null
  probe?: { at: number[]; values: number[]; inside: boolean } | null
  refusal?: { message: string; text: string; drawing: Drawing; probe: string } | null
  playing?: boolean
  draft?: string | null
}

type AlwaysSent = { [Name in keyof Parts]-?: null extends Parts[Name] ? never : Name }[keyof Parts]

/** Views start after the first answer, which holds every part that can't be null. */
export interface Store extends Omit<Parts, AlwaysSent>, Required<Pick<Parts, AlwaysSent>>, Sizes, LocalState {}

/** Panel's end of the conversation. */
export interface Bridge {
  on(event: "msg:custom", receive: (text: string) => void): void
  send_msg(text: string): void
}

declare global {
  interface Window {
    Bokeh: { documents: { on_event(event: string, react: () => void): void }[] }
  }
}
