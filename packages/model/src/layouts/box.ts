/**
 * With y downward: in pixels on a picture, and in points in a PDF. There, page space is PDF's user space with
 * y negated, and the space of a frame is page space turned by the frame's angle, so that its lines run to the right.
 */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}
