// What the polytope's modules hand each other.

import type { Room } from "../core/labels"
import type { Size } from "./page"
import type { Polytope } from "./server"

export interface Scale {
  (value: number): number
  ticks(spacing: number): number[]
  low: number
  high: number
  from: number
  to: number
}

/** A segment has `x`, `bottom` and `level`; a polygon has `x`, `y` and `bottom`; a solid has `rotate`. */
export interface Camera {
  project(at: number[]): number[]
  rotate?(vector: number[]): number[]
  x?: Scale
  y?: Scale
  bottom?: number
  level?: number
}

/** One drawing of the picture. `pixels` are the corners', and `view` is the part inside the axes. */
export interface Scene {
  polytope: Polytope
  camera: Camera
  size: Size
  pixels: number[][]
  view: { x: number; y: number; width: number; height: number }
  room: Room
}
