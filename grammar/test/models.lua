-- Seeded random models, as token lists, and ways to lay them out and to damage them.
local M = {}

local KEYWORDS = { "import", "machine", "arena", "inputs", "outputs", "initial", "state", "emits", "on", "node" }
-- stylua: ignore
local NAMES = {
  "a", "B", "7", "_", "CRP*", "x''", "y*'", "état'", "e\u{301}", "\u{301}", "基因", "٣", "\u{1D400}",
  "state*", "nodes", "on'", "State", "inputsé",
  '""', '"a b"', '"state"', '"node"', '"on"', '"// x"', '"{"', '"->"', [["\""]], [["\\"]], '"😀"', '"\u{2028}\f\0"',
}
-- stylua: ignore
local GAPS = {
  " ", " ", " ", "\n", "\n  ", "\t", "\r\n", "\r", "\v", "\f", "\u{85}", "\u{A0}", "\u{2028}", "\u{3000}", "\u{FEFF}",
  "// state x {\n", "//\r", '/// "doc\n', "///\n", "//// }\r\n", "// \u{2028}\f\0 }\n",
}
local PUNCTUATION = { "{", "}", "(", ")", ",", ":", ";", "->" }
-- stylua: ignore
local STRAYS = {
  '"', "\\", "\\n", "*", "'", "-", ">", "/", "#", "=>", "→", "“", "\n", "\r", " ", ".", "\0", "\u{1F}",
  "²", "Ⅳ", "‿", "😀", "\u{200B}", "\u{200D}", "\u{180E}",
}

local function pick(list)
  return list[math.random(#list)]
end

local function chance(probability)
  return math.random() < probability
end

local Writer = {}
Writer.__index = Writer

function Writer:put(...)
  vim.list_extend(self.tokens, { ... })
end

function Writer:name(declares)
  self:put(pick(chance(0.5) and KEYWORDS or NAMES))
  self.declares[#self.tokens] = declares
end

function Writer:names(declares)
  self:name(declares)
  while chance(0.3) do
    self:put(",")
    self:name(declares)
  end
end

function Writer:list(open, close)
  self:put(open)
  if open == "(" or chance(0.8) then
    self:names()
    self:put(chance(0.2) and "," or nil)
  end
  self:put(close)
end

function Writer:optional_set(keyword)
  if chance(0.5) then
    self:put(keyword)
    self:list("{", "}")
  end
end

function Writer:statements(count, kinds)
  for _ = 1, count do
    self[pick(kinds)](self)
    self:put(chance(0.2) and ";" or nil)
  end
end

function Writer:body(kinds)
  self:put("{")
  self:statements(math.random(0, 5), kinds)
  self:put("}")
end

function Writer:import()
  self:put("import", '"lib.arena"')
end

function Writer:machine()
  self:put("machine")
  self:name("machine")
  if chance(0.3) then
    self:list("(", ")")
  end
  self:body({ "alphabet", "state", "state", "transition", "transition" })
end

function Writer:alphabet()
  self:put(pick({ "inputs", "outputs" }))
  self:list("{", "}")
end

function Writer:state()
  self:put(chance(0.3) and "initial" or nil)
  self:put("state")
  self:name("state")
  self:optional_set("emits")
end

function Writer:transition()
  self:name()
  self:put("->")
  self:name()
  self:optional_set("on")
end

function Writer:arena()
  self:put("arena")
  self:name("arena")
  self:body({ "node", "link" })
end

function Writer:node()
  self:put("node")
  self:names("node")
  if chance(0.6) then
    self:put(":")
    self:name()
    if chance(0.4) then
      self:list("(", ")")
    end
  end
end

function Writer:link()
  self:names()
  self:put("->")
  self:names()
end

local function random_model()
  local writer = setmetatable({ tokens = {}, declares = {} }, Writer)
  writer:statements(math.random(1, 3), { "import", "machine", "machine", "arena", "arena" })
  return writer.tokens, writer.declares
end

local function is_bare(token)
  return token ~= nil and not token:find('^["{}(),:;-]')
end

-- Returns the text, and the byte offset of each token.
local function lay_out(tokens)
  local text, offsets = "", {}
  for index, token in ipairs(tokens) do
    if chance(0.6) or (is_bare(tokens[index - 1]) and is_bare(token)) then
      text = text .. pick(GAPS)
    end
    offsets[index] = #text
    text = text .. token
  end
  return text .. pick({ "", "\n", "// end", "///" }), offsets
end

-- A model that follows the grammar, and its declarations as "kind@offset", in order.
function M.valid(seed)
  math.randomseed(seed)
  local tokens, declares = random_model()
  local text, offsets = lay_out(tokens)
  local declarations = {}
  for index = 1, #tokens do
    if declares[index] then
      table.insert(declarations, declares[index] .. "@" .. offsets[index])
    end
  end
  return text, declarations
end

-- A model with one token or character changed. Most are no longer valid.
function M.mutated(seed)
  math.randomseed(seed)
  local tokens = random_model()
  local at, mutation = math.random(#tokens), pick({ "drop", "repeat", "move", "insert", "replace", "stray" })
  local other = pick(pick({ KEYWORDS, NAMES, PUNCTUATION, PUNCTUATION }))
  if mutation == "drop" then
    table.remove(tokens, at)
  elseif mutation == "repeat" then
    table.insert(tokens, at, tokens[at])
  elseif mutation == "move" then
    table.insert(tokens, math.max(at - 1, 1), table.remove(tokens, at))
  elseif mutation == "insert" then
    table.insert(tokens, at, other)
  elseif mutation == "replace" then
    tokens[at] = other
  end
  local text = lay_out(tokens)
  if mutation == "stray" then
    local before = math.random(0, #text)
    while text:find("^[\128-\191]", before + 1) do
      before = before - 1
    end
    text = text:sub(1, before) .. pick(STRAYS) .. text:sub(before + 1)
  end
  return text
end

return M
