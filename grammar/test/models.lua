-- Seeded random models, as token lists, and ways to lay them out and to damage them.
local M = {}

local GUARD = { prefix = { "not" }, infix = { "and", "or" }, constant = { "true", "false" } }
local FORMULA = {
  prefix = { "not", "always", "never", "eventually", "possibly", "next" },
  infix = { "and", "or", "implies", "until" },
  constant = { "true", "false", "stuck" },
}
-- stylua: ignore
local KEYWORDS = {
  "import", "machine", "arena", "inputs", "outputs", "initial", "state", "emits", "on", "node",
  "when", "otherwise", "starts", "assert", unpack(vim.iter({ FORMULA.prefix, FORMULA.infix, FORMULA.constant }):flatten():totable()),
}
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

function Writer:keyword(word)
  self:put(word)
  self.roles[#self.tokens] = "keyword"
end

function Writer:name(role, declares)
  self:put(pick(chance(0.5) and KEYWORDS or self.names_in_use))
  self.roles[#self.tokens] = role
  self.declares[#self.tokens] = declares and role
end

function Writer:names(role, declares)
  self:name(role, declares)
  while chance(0.3) do
    self:put(",")
    self:name(role, declares)
  end
end

function Writer:list(open, close)
  self:put(open)
  if open == "(" or chance(0.8) then
    self:names("symbol")
    self:put(chance(0.2) and "," or nil)
  end
  self:put(close)
end

function Writer:set_after(keyword)
  self:keyword(keyword)
  self:list("{", "}")
end

function Writer:operand(words, depth)
  while chance(0.3) do
    self:keyword(pick(words.prefix))
  end
  if depth < 3 and chance(0.25) then
    self:put("(")
    self:condition(words, depth + 1)
    self:put(")")
  elseif chance(0.2) then
    self:keyword(pick(words.constant))
  else
    self:name("symbol")
    for _, own in pairs(words) do
      if vim.list_contains(own, self.tokens[#self.tokens]) then
        self.tokens[#self.tokens] = '"' .. self.tokens[#self.tokens] .. '"'
      end
    end
  end
end

function Writer:condition(words, depth)
  self:operand(words, depth)
  while chance(0.35) do
    self:keyword(pick(words.infix))
    -- A line may break on either side of an operator.
    self.breaks[#self.tokens + math.random(0, 1)] = chance(0.3)
    self:operand(words, depth)
  end
end

function Writer:statements(count, kinds)
  for _ = 1, count do
    self.breaks[#self.tokens + 1] = true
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
  self:keyword("import")
  self:put('"lib.arena"')
end

function Writer:machine()
  self:keyword("machine")
  self:name("machine", true)
  if chance(0.3) then
    self:list("(", ")")
  end
  self:body({ "alphabet", "state", "state", "transition", "transition", "transition" })
end

function Writer:alphabet()
  self:set_after(pick({ "inputs", "outputs" }))
end

function Writer:state()
  if chance(0.3) then
    self:keyword("initial")
  end
  self:keyword("state")
  self:name("state", true)
  if chance(0.5) then
    self:set_after("emits")
  end
end

function Writer:transition()
  self:name("state")
  self:put("->")
  self:name("state")
  local label = pick({ "none", "on", "when", "when", "otherwise" })
  if label == "on" then
    self:set_after("on")
  elseif label ~= "none" then
    self:keyword(label)
  end
  if label == "when" then
    self:condition(GUARD, 0)
  end
end

function Writer:arena()
  self:keyword("arena")
  self:name("arena", true)
  self:body({ "alphabet", "node", "node", "link", "link", "assertion", "assertion" })
end

function Writer:node()
  self:keyword("node")
  self:names("node", true)
  if chance(0.6) then
    self:put(":")
    self:name("machine")
    if chance(0.4) then
      self:list("(", ")")
    end
  end
  if chance(0.3) then
    self:keyword("starts")
    self:name("state")
  end
end

function Writer:link()
  self:names("node")
  self:put("->")
  self:names("node")
end

function Writer:assertion()
  self:keyword("assert")
  self:condition(FORMULA, 0)
end

local function random_model(seed, names)
  math.randomseed(seed)
  local writer = setmetatable({ tokens = {}, roles = {}, declares = {}, breaks = {}, names_in_use = names }, Writer)
  writer:statements(math.random(1, 3), { "import", "machine", "machine", "arena", "arena" })
  return writer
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

-- The tokens that have a label, as "label@offset", in order.
local function placed(labels, offsets)
  local found = {}
  for index, offset in ipairs(offsets) do
    if labels[index] then
      table.insert(found, labels[index] .. "@" .. offset)
    end
  end
  return found
end

-- A model that follows the grammar, its declarations, and the roles of all its words.
function M.valid(seed)
  local model = random_model(seed, NAMES)
  local text, offsets = lay_out(model.tokens)
  return text, placed(model.declares, offsets), placed(model.roles, offsets)
end

-- A model with each statement on lines of its own, and the roles of its words.
function M.tidy(seed)
  local model = random_model(seed, { "a", "CRP*", "état'", "nodes", "not'", "order", '"a b"', '"when"', '"// x"' })
  local text, offsets = "", {}
  for index, token in ipairs(model.tokens) do
    -- No gap comes first: asked about a later place, Vim goes on from its state in the text before.
    if index > 1 then
      text = text .. (model.breaks[index] and pick({ "\n", "\n  ", " // or\n  " }) or " ")
    end
    offsets[index] = #text
    text = text .. token
  end
  return text, placed(model.roles, offsets)
end

-- A model with one token or character changed. Most are no longer valid.
function M.mutated(seed)
  local tokens = random_model(seed, NAMES).tokens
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
