// Code page 037.

const FIRST_GRAPHIC = 0x40;
const GRAPHICS =
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬" +
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤" +
  "µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI-ôöòóõ}JKLMNOPQR¹ûüùúÿ" +
  "\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ ";

export const toText = (code, otherwise = " ") => GRAPHICS[code - FIRST_GRAPHIC] || otherwise;

// Null for a character that the code page lacks.
export function toCode(character) {
  const index = GRAPHICS.indexOf(character);
  return index < 0 ? null : index + FIRST_GRAPHIC;
}

export const fromHex = (digits) => (digits.match(/../g) || []).map((pair) => parseInt(pair, 16));
