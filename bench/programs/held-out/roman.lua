-- The twin of roman.intj.

---@type [integer, string][]
local numerals = {
  { 1000, "M" }, { 900, "CM" }, { 500, "D" }, { 400, "CD" }, { 100, "C" }, { 90, "XC" }, { 50, "L" }, { 40, "XL" },
  { 10, "X" }, { 9, "IX" }, { 5, "V" }, { 4, "IV" }, { 1, "I" },
}
local letters = { I = 1, V = 5, X = 10, L = 50, C = 100, D = 500, M = 1000 }

---@param n integer
---@param index integer
---@param text string
---@return string
local function spell(n, index, text)
  if n == 0 then return text end
  local numeral = numerals[index]
  local worth = numeral[1]
  if n >= worth then return spell(n - worth, index, text .. numeral[2]) end
  return spell(n, index + 1, text)
end

---@param text string
---@param index integer
---@param last integer
---@param total integer
---@return integer
local function read(text, index, last, total)
  if index < 1 then return total end
  local worth = letters[text:sub(index, index)]
  return read(text, index - 1, worth, worth < last and total - worth or total + worth)
end

local kept = {}
for turn = 0, 399999 do
  local n = 1 + turn % 3999
  local text = spell(n, 1, "")
  if n == read(text, #text, 0, 0) and #text > 7 then kept[#kept + 1] = turn end
end
print(#kept)
