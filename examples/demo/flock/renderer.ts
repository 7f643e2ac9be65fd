import type { Bodies } from "./bodies.js";
import type { Spawner } from "./game/spawner.js";
import { FRAGMENT, VERTEX } from "./shaders.js";

/** The length of each kind's streak, in the game's units. */
const LENGTHS = { birds: 8, missiles: 17 } as const;
const LEAST_PIXELS = 2;

function link(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  const attach = (type: number, source: string): void => {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  };
  attach(gl.VERTEX_SHADER, VERTEX);
  attach(gl.FRAGMENT_SHADER, FRAGMENT);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`No shaders: ${gl.getProgramInfoLog(program)}`);
  return program;
}

/** Draws entities as streaks of light that add up. */
export class Renderer {
  private readonly gl: WebGL2RenderingContext;
  private readonly uniforms: Record<"walls" | "size" | "isMissile", WebGLUniformLocation | null>;
  private readonly buffers: Record<keyof Bodies, WebGLBuffer>;
  private pixelsPerUnit = 1;

  /** Undefined if the browser has no WebGL 2. */
  static of(canvas: HTMLCanvasElement): Renderer | undefined {
    const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
    return gl ? new Renderer(gl) : undefined;
  }

  private constructor(gl: WebGL2RenderingContext) {
    const program = link(gl);
    const uniform = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(program, name);
    const attribute = (location: number): WebGLBuffer => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 2, gl.FLOAT, false, 0, 0);
      return buffer;
    };
    this.gl = gl;
    this.uniforms = { walls: uniform("walls"), size: uniform("size"), isMissile: uniform("isMissile") };
    this.buffers = { pos: attribute(0), vel: attribute(1) };
    gl.useProgram(program);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_COLOR);
    gl.clearColor(0.015, 0.02, 0.05, 1);
  }

  /** Starts a frame that shows a game of that size. */
  clear(walls: Spawner): void {
    const { gl } = this;
    const canvas = gl.canvas as HTMLCanvasElement;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.pixelsPerUnit = width / walls.width;
    gl.viewport(0, 0, width, height);
    gl.uniform2f(this.uniforms.walls, walls.width, walls.height);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  draw(kind: keyof typeof LENGTHS, bodies: Bodies): void {
    const { gl, uniforms } = this;
    for (const name of ["pos", "vel"] as const) {
      gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[name]);
      gl.bufferData(gl.ARRAY_BUFFER, bodies[name], gl.STREAM_DRAW);
    }
    gl.uniform1f(uniforms.size, Math.max(LENGTHS[kind] * this.pixelsPerUnit, LEAST_PIXELS));
    gl.uniform1i(uniforms.isMissile, Number(kind === "missiles"));
    gl.drawArrays(gl.POINTS, 0, bodies.pos.length / 2);
  }
}
